import assert from "node:assert/strict";
import { isUtf8 } from "node:buffer";
import type { Diagnostic, Position } from "../../src/core/index.ts";
import { decodeText } from "../../src/parsers/decoding/decode.ts";
import { resolveOptions } from "../../src/parsers/document/options.ts";
import { type Outcome, readDocument } from "../../src/parsers/document/read-document.ts";
import type { Case } from "./cases.ts";

const ERROR_CODES = /^(syntax|encoding|too_deep|too_costly|column_count|duplicate_key|division_by_zero|out_of_range)$/;

/** Reads the case's document. Throws unless what comes out is a value, well-formed errors, or a limit's refusal. */
export function judge({ entry, bytes, options, context }: Case): Outcome["kind"] {
  const read = (given: Record<string, unknown>): Outcome =>
    readDocument(entry, Buffer.from(bytes), resolveOptions(entry, given), context);
  const outcome = read(options);
  const text = Buffer.from(decodeText(bytes, options).text);

  if (outcome.kind === "rejected") checkErrors(outcome.errors, text);
  if (outcome.kind === "accepted") {
    const json = Buffer.from(outcome.json);
    assert.ok(isUtf8(json), "the value is not UTF-8");
    JSON.parse(json.toString());
    assert.ok(json.length <= context.maxOutputBytes, "the value is past the limit on output");
    assert.ok(outcome.warnings.length <= 100, "there are over 100 warnings");
    for (const warning of outcome.warnings) {
      checkWording(warning.message);
      if (warning.offset !== undefined) checkPosition(warning as Position, text);
    }
    const again = read(outcome.options);
    assert.ok(again.kind === "accepted" && json.equals(again.json), "the options in force do not repeat the value");
  }
  if (entry.name === "json" && (options.dialect ?? "strict") === "strict") compareWithNative(outcome, text);
  return outcome.kind;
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
