import { Abort, type Diagnostic, type Fault } from "../diagnostics/diagnostic.ts";
import { locate } from "../diagnostics/locate.ts";
import type { Parser, ValueOf } from "../grammar/parser.ts";
import { decode, encode, firstInvalid } from "../grammar/utf8.ts";
import { readValue } from "../output/read-value.ts";
import { Slicer } from "../output/slicer.ts";
import { ROOT } from "../output/tape.ts";
import { verify } from "../verify/plan.ts";
import { recognize } from "./recognize.ts";

/** Positions are small integers, and the text must fit in one JavaScript string. */
const MAX_INPUT_BYTES = 500_000_000;

export interface ParseOptions {
  /** How deep `between` may nest before the error `too_deep`. The default is 10,000. */
  maxDepth?: number;
}

export type ParseResult<T> = { ok: true; value: T } | { ok: false; errors: Diagnostic[] };
export type PrefixResult<T> = { ok: true; value: T; rest: string } | { ok: false; errors: Diagnostic[] };

/**
 * Parses the whole of a string, or of UTF-8 bytes. The grammar is verified on first use.
 *
 * @example parse(many(char("a")), "aa") // { ok: true, value: ["a", "a"] }
 */
export function parse<P extends Parser>(
  parser: P,
  input: string | Uint8Array,
  options?: ParseOptions,
): ParseResult<ValueOf<P>> {
  const result = run(parser, input, false, options);
  return result.ok ? { ok: true, value: result.value } : result;
}

/**
 * Parses the start of the input, and returns the rest too.
 *
 * @example parsePrefix(char("a"), "ab") // { ok: true, value: "a", rest: "b" }
 */
export function parsePrefix<P extends Parser>(
  parser: P,
  input: string | Uint8Array,
  options?: ParseOptions,
): PrefixResult<ValueOf<P>> {
  return run(parser, input, true, options);
}

function run(
  parser: Parser,
  input: string | Uint8Array,
  prefix: boolean,
  options: ParseOptions = {},
): PrefixResult<unknown> {
  checkLimits(options, ["maxDepth"]);
  verify(parser);
  const { text, fault } = toText(input);
  const result = fault
    ? { ok: false as const, fault }
    : recognize(parser, text, { maxDepth: options.maxDepth, prefix, engine: "adaptive" });
  if (!result.ok) return { ok: false, errors: locate(text, [result.fault]) };
  try {
    const value = readValue(result.tape, ROOT, new Slicer(text, typeof input === "string" ? input : undefined));
    return { ok: true, value, rest: decode(text, result.end) };
  } catch (error) {
    if (!(error instanceof Abort)) throw error;
    return { ok: false, errors: locate(text, [error.fault]) };
  } finally {
    result.tape.release();
  }
}

/** Throws for a limit that is misspelled or is no number, which would otherwise limit nothing. */
export function checkLimits(limits: object, names: readonly string[]): void {
  for (const [name, value] of Object.entries(limits)) {
    if (!names.includes(name)) throw new TypeError(`unknown limit ${name}; use ${names.join(" or ")}`);
    if (value !== undefined && !(value >= 0)) throw new TypeError(`${name} must be a number from 0 up, not ${value}`);
  }
}

/** The input as UTF-8, and why it cannot be parsed, if so. */
export function toText(input: string | Uint8Array): { text: Uint8Array; fault?: Fault } {
  if (typeof input !== "string" && !(input instanceof Uint8Array))
    throw new TypeError("the input must be a string or a Uint8Array");
  const text = typeof input === "string" ? encode(input) : input;
  if (text.length > MAX_INPUT_BYTES)
    return {
      text,
      fault: { code: "too_costly", message: `the input is larger than ${MAX_INPUT_BYTES} bytes`, offset: 0 },
    };
  if (typeof input !== "string") {
    const offset = firstInvalid(text);
    return offset < 0
      ? { text }
      : { text, fault: { code: "encoding", message: "the input is not valid UTF-8", offset } };
  }
  if (input.isWellFormed()) return { text };
  const offset = encode(input.slice(0, input.search(/\p{Surrogate}/u))).length;
  return { text, fault: { code: "encoding", message: "the input has half of a surrogate pair", offset } };
}
