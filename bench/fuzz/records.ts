// What must hold between the ways of reading one document: JSON, NDJSON, other windows, a stream, and line by line.
import assert from "node:assert/strict";
import { type Diagnostic, decode, stringify } from "../../src/core/index.ts";
import type { Options } from "../../src/parsers/document/entry.ts";
import type { DocumentContext, Outcome } from "../../src/parsers/document/read-document.ts";
import { parseRecords } from "../../src/parsers/index.ts";
import type { Case } from "./cases.ts";

export type Accepted = Extract<Outcome, { kind: "accepted" }>;
export type Read = (options?: Record<string, unknown>, context?: Partial<DocumentContext>, bytes?: Buffer) => Outcome;

/** One line of NDJSON after the first. */
export interface Line {
  line: number;
  value?: unknown;
  text?: string;
  errors?: Diagnostic[];
}

/** Deep equality that needs no stack, since values nest 10,000 deep. */
function same(first: unknown, second: unknown): boolean {
  for (const pairs = [[first, second]]; pairs.length > 0; ) {
    const [a, b] = pairs.pop() as Record<string, unknown>[];
    if (a === b) continue;
    if (!a || !b || typeof a !== "object" || typeof b !== "object" || Array.isArray(a) !== Array.isArray(b))
      return false;
    if (Object.keys(a).length !== Object.keys(b).length) return false;
    for (const key of Object.keys(a)) pairs.push([a[key], b[key]]);
  }
  return true;
}

const spelled = (outcome: Outcome): unknown =>
  outcome.kind === "accepted"
    ? { ...outcome, json: decode(outcome.json), rejects: outcome.rejects && decode(outcome.rejects) }
    : outcome;

/** The NDJSON of a document, which must say what its JSON says. */
export function linesOf(outcome: Accepted, read: Read): { columns?: string[]; lines: Line[] } | undefined {
  const ndjson = read(undefined, { ndjson: true });
  if (ndjson.kind === "too_large") return undefined;
  assert.ok(ndjson.kind === "accepted", "NDJSON is refused where JSON is not");
  assert.deepEqual(ndjson.warnings, outcome.warnings, "NDJSON has other warnings");
  const [{ columns }, ...lines] = decode(ndjson.json)
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  assert.ok(
    lines.every(({ line }, index) => index === 0 || lines[index - 1].line <= line),
    "the records are out of order",
  );

  const value = JSON.parse(decode(outcome.json));
  const good = lines.filter(({ errors }) => !errors).map(({ value }) => value);
  const bad = lines.filter(({ errors }) => errors);
  assert.ok(same(value, columns ? { columns, rows: good } : good), "NDJSON has other values");
  assert.ok(same(outcome.rejects ? JSON.parse(decode(outcome.rejects)) : [], bad), "NDJSON has other rejects");
  assert.deepEqual(ndjson.counts, { accepted: good.length, rejected: bad.length }, "the counts are wrong");
  assert.equal(
    outcome.warnings.some(({ code }) => code === "records_skipped"),
    bad.length > 0,
    "records_skipped is wrong",
  );
  return { columns, lines };
}

export function compareWindows(outcome: Outcome, read: Read, windowBytes: number): void {
  const again = read(undefined, { windowBytes });
  // Which comes first, the limit on output or a later error, does depend on the windows.
  if (again.kind === "too_large" || outcome.kind === "too_large") return;
  assert.deepEqual(spelled(again), spelled(outcome), "other windows give another answer");
}

/** `lines` are those of an accepted document. */
export async function compareStream(
  { entry, bytes, options, context, cutBytes }: Case,
  outcome: Outcome,
  lines?: Line[],
): Promise<void> {
  const chunks = Array.from({ length: Math.ceil(bytes.length / cutBytes) }, (_, n) =>
    bytes.subarray(n * cutBytes, (n + 1) * cutBytes),
  );
  const stream = parseRecords(entry, chunks, options, { maxDepth: context.maxDepth });
  const records: unknown[] = [];
  try {
    for await (const record of stream) records.push(JSON.parse(stringify(record)));
  } catch (error) {
    const { errors } = error as { errors?: Diagnostic[] };
    if (!errors) throw error;
    assert.ok(outcome.kind === "rejected", "a stream is refused where the whole is not");
    // A stream stops at its first fault. In a whole document, a later broken quote or invalid byte goes before it.
    const [[first], [whole]] = [errors, outcome.errors];
    const isOutranked = first.code !== whole.code && /^(syntax|encoding)$/.test(whole.code);
    if (!isOutranked) assert.deepEqual(first, whole, "a stream has another error");
    return;
  }
  assert.ok(outcome.kind === "accepted", "a stream is accepted where the whole is not");
  assert.ok(same(records, lines), "a stream has other records");
  assert.deepEqual(
    [stream.warnings, stream.options],
    [outcome.warnings, outcome.options],
    "a stream has other warnings or options",
  );
}

/** With `each=line`, every line that is not blank has the answer that it would have alone. */
export function compareLines(text: string, options: Options, read: Read, lines: Line[]): void {
  const expected = text.split(/\r\n?|\n/).flatMap((line, index) => {
    if (/^[ \t]*$/.test(line)) return [];
    const alone = read(
      { ...options, each: undefined, errors: undefined, encoding: undefined },
      { formEncoded: false },
      Buffer.from(line),
    );
    // Alone, a line may be taken for a binary file or lose a byte-order mark.
    const unknown = /^\ufeff|^%PDF|^\{\\rtf|[^\P{Cc}\t]/u.test(line);
    return { line: index + 1, unknown, value: alone.kind === "accepted" ? JSON.parse(decode(alone.json)) : undefined };
  });
  assert.equal(lines.length, expected.length, "each=line has lost or gained a line");
  for (const [index, { line, unknown, value }] of expected.entries())
    assert.ok(
      line === lines[index].line && (unknown || same(value, lines[index].value)),
      "a line alone has another answer",
    );
}
