/** A place in the text. `line` and `column` start at 1, and a column counts code points. */
export interface Position {
  line: number;
  column: number;
  /** Bytes of UTF-8 before this place. */
  offset: number;
}

/** An error that can be shown to whoever wrote the text. */
export interface Diagnostic extends Position {
  code: string;
  message: string;
  expected?: string[];
  /** `null` at the end of the input. */
  found?: string | null;
  /** The innermost bracket or quote still open. */
  openedAt?: Position;
  /** A window of the line, and a caret under the place. */
  excerpt: string;
  /** The likely cause, and its cure. */
  hint?: string;
  /** In a table, the data row, counting from 1. */
  row?: number;
  /** In a declared table, the name of the cell's column. */
  field?: string;
  /** In a declared table, the name of the constraint that the cell breaks. */
  constraint?: string;
}

/** A diagnostic that knows only its byte offsets. Lines are counted once, at the very end, by `locate`. */
export interface Fault extends Omit<Diagnostic, "line" | "column" | "openedAt" | "excerpt"> {
  openedAt?: number;
}

/** Thrown to end a whole parse. No alternative can swallow it. */
export class Abort extends Error {
  readonly fault: Fault;

  constructor(code: "too_deep" | "too_costly" | "syntax", message: string, offset: number, details?: Partial<Fault>) {
    super(message);
    this.fault = { code, message, offset, ...details };
  }
}

export const tooDeep = (limit: number, offset: number): Abort =>
  new Abort("too_deep", `nested more than ${limit} ${limit === 1 ? "level" : "levels"} deep`, offset);
