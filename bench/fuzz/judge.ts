import assert from "node:assert/strict";
import { isUtf8 } from "node:buffer";
import type { Diagnostic, Position } from "../../src/core/index.ts";
import { decodeText } from "../../src/parsers/decoding/decode.ts";
import type { Options } from "../../src/parsers/document/entry.ts";
import { OptionError, resolveOptions } from "../../src/parsers/document/options.ts";
import { type Outcome, readDocument } from "../../src/parsers/document/read-document.ts";
import { hasRecords } from "../../src/parsers/records/formats.ts";
import type { Case } from "./cases.ts";
import { checkTable } from "./models/csv.ts";
import { modelSexp } from "./models/sexp.ts";
import { type Accepted, compareLines, compareStream, compareWindows, linesOf, type Read } from "./records.ts";

const ERROR_CODES = new RegExp(
  "^(syntax|encoding|too_deep|too_costly|too_large|column_count|duplicate_key|division_by_zero|out_of_range|" +
    "header|invalid_value|constraint)$",
);

/** The models recurse, and each check of a position reads the text, so they are kept to short texts. */
const MODELLED_BYTES = 3000;

/** Reads the case's document. Throws unless what comes out is the right value, well-formed errors, or a refusal. */
export async function judge(found: Case): Promise<Outcome["kind"] | "invalid_option"> {
  const { entry, options, context } = found;
  let resolved: Options;
  try {
    resolved = resolveOptions(entry, options);
  } catch (error) {
    if (error instanceof OptionError) return "invalid_option";
    throw error;
  }
  const read: Read = (given = options, more = {}, bytes = found.bytes) =>
    readDocument(entry, Buffer.from(bytes), resolveOptions(entry, given), { ...context, ...more });
  const outcome = read();
  const text = Buffer.from(decodeText(found.bytes, options).text);

  if (outcome.kind === "rejected") checkErrors(outcome.errors, text);
  if (outcome.kind === "accepted") checkValue(outcome, text, read, context.maxOutputBytes);
  if (hasRecords(entry, resolved)) await checkRecords(found, outcome, text, read);
  else if (entry.name === "json" && resolved.dialect === "strict") compareWithNative(outcome, text);
  else if (entry.name === "sexp" && text.length < MODELLED_BYTES) compareWithModel(outcome, text);
  return outcome.kind;
}

function checkValue(outcome: Accepted, text: Buffer, read: Read, maxOutputBytes: number): void {
  const json = Buffer.from(outcome.json);
  assert.ok(isUtf8(json), "the value is not UTF-8");
  JSON.parse(json.toString());
  assert.ok(json.length <= maxOutputBytes, "the value is past the limit on output");
  assert.ok(outcome.warnings.length <= 100, "there are over 100 warnings");
  for (const warning of outcome.warnings) {
    checkWording(warning.message);
    if (warning.offset !== undefined) checkPosition(warning as Position, text);
  }
  const again = read(outcome.options);
  assert.ok(again.kind === "accepted" && json.equals(again.json), "the options in force do not repeat the value");
}

async function checkRecords(found: Case, outcome: Outcome, text: Buffer, read: Read): Promise<void> {
  compareWindows(outcome, read, found.cutBytes);
  const listed = outcome.kind === "accepted" ? linesOf(outcome, read) : undefined;
  if ((listed || outcome.kind === "rejected") && !found.context.formEncoded)
    await compareStream(found, outcome, listed?.lines);
  if (outcome.kind !== "accepted" || !listed || text.length >= MODELLED_BYTES) return;

  const { columns = [], lines } = listed;
  const { options, warnings } = outcome;
  for (const { errors } of lines) if (errors) checkErrors(errors, text);
  if (found.entry.name === "csv") checkTable(text.toString(), options, warnings, columns, lines);
  else if (options.each === "line" && !hasRecords(found.entry, { ...options, each: "document" }))
    compareLines(text.toString(), found.options, read, lines);
}

function compareWithModel(outcome: Outcome, text: Buffer): void {
  if (outcome.kind === "too_large" || (outcome.kind === "rejected" && outcome.errors[0].code !== "syntax")) return;
  const value = outcome.kind === "accepted" ? Buffer.from(outcome.json).toString() : undefined;
  assert.equal(value, modelSexp(text.toString(), outcome.options.dialect as string), "the model has another value");
}

function checkErrors(errors: Diagnostic[], text: Buffer): void {
  assert.ok(errors.length >= 1 && errors.length <= 100, "there are no errors, or over 100");
  for (const [index, error] of errors.entries()) {
    assert.match(error.code, ERROR_CODES);
    assert.ok(index === 0 || errors[index - 1].offset <= error.offset, "the errors are out of order");
    checkWording(error.message);
    if (error.hint !== undefined) checkWording(error.hint);
    checkPosition(error, text);
    if (error.openedAt) checkPosition(error.openedAt, text);
    assert.ok(/^.{0,200}\n *\^$/u.test(error.excerpt), "the excerpt is not a short line and a caret");
  }
}

/** A message may quote the input, and must still be one short line that is harmless in a terminal. */
function checkWording(message: string): void {
  assert.ok(/^[^\p{Cc}\p{Cs}]{1,1000}$/u.test(message), `a message is not one short line\n${JSON.stringify(message)}`);
}

function checkPosition({ offset, line, column }: Position, text: Buffer): void {
  assert.ok(offset >= 0 && offset <= text.length, "an offset is outside the text");
  assert.ok(isUtf8(text.subarray(0, offset)), "an offset is inside a character");
  // Between CR and LF, the line has not ended yet.
  const lines = text.toString("utf8", 0, offset).split(text[offset] === 0x0a ? /\r\n|\r(?!$)|\n/ : /\r\n|\r|\n/);
  assert.ok(line === lines.length && column === [...lines[line - 1]].length + 1, "a line or column is wrong");
}

function compareWithNative(outcome: Outcome, text: Buffer): void {
  const parse = (): unknown => JSON.parse(text.toString());
  if (outcome.kind === "accepted") assert.doesNotThrow(parse, "JSON.parse refuses what was accepted");
  if (outcome.kind === "rejected" && outcome.errors[0].code === "syntax") assert.throws(parse, "JSON.parse accepts it");
}
