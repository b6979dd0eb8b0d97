import type { Diagnostic } from "../core/index.ts";

/** Every error code, with its status and title. */
export const PROBLEMS = {
  bad_request: [400, "Bad request"],
  invalid_option: [400, "Invalid option"],
  unauthorized: [401, "Unauthorized"],
  not_found: [404, "Not found"],
  unknown_grammar: [404, "Unknown grammar"],
  request_timeout: [408, "Request timeout"],
  too_large: [413, "Too large"],
  unsupported_media: [415, "Unsupported media"],
  syntax: [422, "Syntax error"],
  encoding: [422, "Invalid text encoding"],
  too_deep: [422, "Nested too deeply"],
  too_costly: [422, "Too costly"],
  column_count: [422, "Wrong number of columns"],
  duplicate_key: [422, "Duplicate key"],
  division_by_zero: [422, "Division by zero"],
  out_of_range: [422, "Out of range"],
  header: [422, "Wrong header"],
  invalid_value: [422, "Invalid value"],
  constraint: [422, "Constraint not met"],
  invalid_grammar: [422, "Invalid grammar"],
  internal: [500, "Internal error"],
  overloaded: [503, "Overloaded"],
  deadline: [503, "Deadline exceeded"],
} as const;

export type ProblemCode = keyof typeof PROBLEMS;

const HEADERS: { [Code in ProblemCode]?: Record<string, string> } = {
  overloaded: { "retry-after": "1" },
  unauthorized: { "www-authenticate": "Bearer" },
};

/** A refusal, thrown to end a request, and sent as RFC 9457 problem details. It is no `Error`: it needs no stack. */
export class Problem {
  readonly code: ProblemCode;
  readonly detail: string;
  /** Further members of the body. */
  readonly members: object;
  readonly headers: Record<string, string>;

  constructor(code: ProblemCode, detail: string, members: object = {}, headers = HEADERS[code] ?? {}) {
    this.code = code;
    this.detail = detail;
    this.members = members;
    this.headers = headers;
  }

  get status(): number {
    return PROBLEMS[this.code][0];
  }

  toJSON(): object {
    const { code, status, detail, members } = this;
    return { type: `urn:totalparse:error:${code}`, title: PROBLEMS[code][1], status, detail, code, ...members };
  }
}

/** A 422, whose detail tells the first diagnostic. */
export function rejection(code: ProblemCode, errors: readonly Diagnostic[], members: object = {}): Problem {
  const [{ line, column, message }] = errors;
  const others = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
  return new Problem(code, `line ${line}, column ${column}: ${message}${others}`, { errors, ...members });
}

/** A document's rejection, which has its first diagnostic's code. */
export function rejectionOf(errors: readonly Diagnostic[], members: object): Problem {
  const [{ code }] = errors;
  return rejection(Object.hasOwn(PROBLEMS, code) ? (code as ProblemCode) : "syntax", errors, members);
}

export const tooLarge = (what: string, limit: number, setting: string): Problem =>
  new Problem("too_large", `${what} is larger than the limit of ${limit} bytes (${setting})`);

export const replyTooLarge = (limit: number): Problem => tooLarge("the reply", limit, "MAX_REPLY_BYTES");
