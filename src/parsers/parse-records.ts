import { checkLimits, type Diagnostic, decode, locate, Numeral, parse, toText } from "../core/index.ts";
import type { Entry, Options, Warning } from "./document/entry.ts";
import { OptionError, resolveOptions } from "./document/options.ts";
import { defaultLimits } from "./document/read-document.ts";
import { entryOf, type Grammar } from "./entry-of.ts";
import { structured } from "./formats/json/grammar.ts";
import { formatOf } from "./records/formats.ts";
import { advance, checkPass, onlyPass, type Pass, type PassContext, verdictOf } from "./records/passes.ts";
import { isLineEnd, MAX_HELD_BYTES, WINDOW_BYTES } from "./records/windows.ts";

/** A good record or, with `errors: "skip"`, a bad one. `line` is where it starts. */
export type DocumentRecord =
  | { line: number; value: unknown; text?: undefined; errors?: undefined }
  | { line: number; value?: undefined; text: string; errors: Diagnostic[] };

/** It can be iterated once. */
export interface RecordStream extends AsyncIterable<DocumentRecord> {
  /** A table's column names, from its first record on. */
  readonly columns: string[] | undefined;
  /** Complete once the last record has been yielded, as are the options in force. */
  readonly warnings: Warning[];
  readonly options: Options;
}

type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
type Findings = { -readonly [Key in "columns" | "warnings" | "options"]: RecordStream[Key] };

/** The document is at fault. `code` is that of its first error. */
class DocumentError extends Error {
  override readonly name = "DocumentError";
  readonly code: string;
  readonly errors: Diagnostic[];

  constructor(errors: Diagnostic[]) {
    const [{ line, column, message, code }] = errors;
    super(`${line}:${column}: ${message}`);
    this.code = code;
    this.errors = errors;
  }
}

/**
 * The records of a stream of bytes, as they come. A bad option throws at once. Where the service would refuse the
 * document, iterating throws an error with its `code` and `errors`, after the records before the fault.
 *
 * @example for await (const { line, value } of parseRecords("csv", createReadStream("upload.csv"))) store(line, value);
 */
export function parseRecords(
  grammar: Grammar,
  source: Bytes,
  options: Partial<Options> = {},
  limits: { maxDepth?: number; maxRecordBytes?: number } = {},
): RecordStream {
  const entry = entryOf(grammar);
  checkLimits(limits, ["maxDepth", "maxRecordBytes"]);
  const { maxDepth = defaultLimits.maxDepth, maxRecordBytes = MAX_HELD_BYTES } = limits;
  const given = resolveOptions(entry, options);
  if (!formatOf(entry, given))
    throw new OptionError(`with these options ${entry.name} has no records: give each: "line", for one on every line`);
  const findings: Findings = { columns: undefined, warnings: [], options: given };
  const records = readRecords(entry, source, given, { maxDepth, maxRecordBytes }, findings);
  return Object.assign(findings, { [Symbol.asyncIterator]: () => records });
}

async function* readRecords(
  entry: Entry,
  source: Bytes,
  options: Options,
  context: PassContext & { maxRecordBytes: number },
  findings: Findings,
): AsyncGenerator<DocumentRecord> {
  let settled: unknown;
  if (formatOf(entry, options)?.looksAhead) {
    source = await holdAll(source, context.maxRecordBytes);
    const checked = checkPass(options);
    for await (const _ of steps(entry, checked, source, context));
    settled = accepted(checked).settled;
  }
  const pass = onlyPass(options, settled);
  let head = true;
  for await (const output of steps(entry, pass, source, context)) {
    const lines = decode(output).split("\n");
    for (let index = 0; index < lines.length - 1; index++) {
      if (head) findings.columns = JSON.parse(lines[index]).columns;
      else yield recordOf(lines[index]);
      head = false;
    }
  }
  const { warnings, options: inForce } = accepted(pass);
  Object.assign(findings, { warnings, options: inForce });
}

function accepted(pass: Pass): Pick<Findings, "warnings" | "options"> & { settled: unknown } {
  const verdict = verdictOf(pass);
  if (verdict.kind === "accepted") return { ...verdict, settled: pass.tally.settled };
  throw verdict.kind === "rejected" ? new DocumentError(verdict.errors) : tooLarge(verdict.detail);
}

const tooLarge = (message: string): DocumentError =>
  new DocumentError(locate(new Uint8Array(), [{ code: "too_large", message, offset: 0 }]));

/** A column's type depends on its last row, and a stream cannot be read twice. */
async function holdAll(source: Bytes, limit: number): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source) {
    chunks.push(new Uint8Array(asBytes(chunk)));
    length += chunk.length;
    if (length > limit) throw tooLarge(`types=infer must hold the whole table, which is larger than ${limit} bytes`);
  }
  return chunks;
}

function asBytes(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  throw new TypeError(
    "parseRecords reads bytes: open the stream without an encoding, or use Buffer.from on each chunk",
  );
}

/** Up to this much waiting text is read again whenever a line ends. More is read again once it has grown by an eighth. */
const EAGER_BYTES = 2 ** 12;

/** Runs a pass over a stream, and yields what each step writes. */
async function* steps(entry: Entry, pass: Pass, source: Bytes, context: PassContext): AsyncGenerator<Uint8Array> {
  let waiting = Buffer.alloc(0);
  let [length, fresh] = [0, 0];
  function* step(last: boolean): Generator<Uint8Array> {
    do {
      const from = pass.position;
      const output = advance(entry, pass, waiting.subarray(0, length), last, context);
      waiting.copyWithin(0, pass.position - from, length);
      length -= pass.position - from;
      yield output;
    } while (!pass.done && pass.wants === 0);
    fresh = 0;
  }

  for await (const chunk of source) {
    for (let at = 0; at < asBytes(chunk).length; at += WINDOW_BYTES) {
      const part = chunk.subarray(at, at + WINDOW_BYTES);
      if (length + part.length > waiting.length) waiting = Buffer.concat([waiting], 2 * (length + part.length));
      waiting.set(part, length);
      length += part.length;
      fresh += part.length;
      const stale = pass.held.length + length - fresh;
      if (8 * fresh >= stale || (stale < EAGER_BYTES && part.some(isLineEnd))) yield* step(false);
      if (pass.done) return;
    }
  }
  yield* step(true);
}

/** Where a JavaScript number may not hold every digit. Text that only looks so costs time, and no more. */
const LONG_NUMBER = /[:,[]\s*-?(?:[\d.]{16}|[\d.]+[eE][+-]?\d{3})/;
const IS_LONG = new RegExp(LONG_NUMBER.source.replace("[:,[]", "^"));

function recordOf(line: string): DocumentRecord {
  if (!LONG_NUMBER.test(line)) return JSON.parse(line);
  const { value: record } = parse(structured.strict, toText(line).text, { maxDepth: Infinity }) as { value: object };
  for (const open = [record as Record<string, unknown>]; open.length > 0; ) {
    const holder = open.pop() as Record<string, unknown>;
    for (const [key, value] of Object.entries(holder)) {
      if (value instanceof Numeral) holder[key] = isExact(value) ? Number(value) : value;
      else if (typeof value === "object" && value !== null) open.push(value as Record<string, unknown>);
    }
  }
  return record as DocumentRecord;
}

/** Whether the number would be printed with the same digits again, or is too short to lose any. */
const isExact = ({ text }: Numeral): boolean => !IS_LONG.test(text) || String(Number(text)) === text;
