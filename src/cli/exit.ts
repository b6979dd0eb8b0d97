export const EXIT = { accepted: 0, rejected: 1, wrongUse: 2 } as const;

/** The command cannot run as it was given. The message is printed as it is. */
export class UsageError extends Error {}
