// Grammar files: Peggy's notation is read (grammar.ts), lowered to the core's nodes (lower.ts) and verified (load.ts).
// Values come from actions/ when the file's code is only read, and from trusted/ when it has to run.
export { grammarFileEntry } from "./entry.ts";
export { entryBehind, fromPeggy } from "./from-peggy.ts";
