import { isAscii } from "node:buffer";
import { type Fault, quote } from "../../core/index.ts";
import type { Note } from "../document/entry.ts";
import { beginsUtf8 } from "./bytes.ts";
import { isWide } from "./encodings.ts";
import type { Format } from "./formats.ts";
import { firstForeignWord, guessEncoding } from "./guess.ts";
import type { Choice } from "./head.ts";
import { findUtf8Within } from "./mixed.ts";

const RESAVE = "save the file as UTF-8";
const DAMAGED = "it was cut short, damaged, or joined from files in different encodings; export it again as UTF-8";
const JOINED = "the file seems joined from files in different encodings: convert each part to UTF-8";

const fault = (message: string, hint: string, offset = 0): Fault => ({
  code: "encoding",
  message,
  offset,
  hint: `${hint[0].toUpperCase()}${hint.slice(1)}.`,
});

export const notText = ({ name, cure }: Format): Fault =>
  fault(`this is ${name}, not plain text`, `this is ${name}: ${cure}`);

export const unmarked = (apparent: string, stated: string): Fault =>
  fault(`the text is ${apparent} without a byte-order mark, not ${stated}`, sendAs(apparent));

export const mixed = (encoding: string, offset: number): Fault =>
  fault(`the bytes here are UTF-8, but the text before them looks like ${encoding}`, JOINED, offset);

export function invalidBytes(choice: Choice, sample: Buffer, byte: number, offset: number): Fault {
  const message =
    choice.encoding === "utf-8"
      ? `the byte 0x${byte.toString(16).toUpperCase()} is not valid UTF-8 here`
      : `the bytes here are not valid ${choice.encoding}`;
  return fault(message, cause(choice, sample), offset);
}

function cause({ encoding, basis }: Choice, sample: Buffer): string {
  if (basis === "mark") return `the file's byte-order mark says ${encoding}, so ${DAMAGED}`;
  if (basis === "evident") return `the file is ${encoding}, but ${DAMAGED}`;
  if (isWide(encoding) && basis === "stated") return looksLikeUtf8(encoding, sample) ? sendAs("utf-8") : DAMAGED;
  if (encoding !== "utf-8" && basis === "stated" && !isAscii(sample) && beginsUtf8(sample)) return sendAs("utf-8");
  const likely = basis === "guessed" ? encoding : guessEncoding(sample);
  if (likely === undefined) return `the file may not be text; if it is, name its encoding with encoding=, or ${RESAVE}`;
  if (likely !== "utf-8" && !isWide(likely) && findUtf8Within(sample, likely) !== undefined) return JOINED;
  if (likely !== encoding && likely !== "utf-8") return sendAs(likely, firstForeignWord(sample, likely));
  return `most of the file looks like ${likely}, so ${DAMAGED}, or send encoding= with its true name`;
}

function sendAs(encoding: string, word?: string): string {
  const evidence = word ? `, with words such as ${quote(word)}` : "";
  return `the file looks like ${encoding}${evidence}: send encoding=${encoding}${encoding === "utf-8" ? " instead" : `, or ${RESAVE}`}`;
}

function looksLikeUtf8(encoding: string, sample: Buffer): boolean {
  if (isWide(encoding)) return sample.length > 1 && beginsUtf8(sample) && !sample.includes(0);
  return !isAscii(sample) && (beginsUtf8(sample) || findUtf8Within(sample, encoding) !== undefined);
}

/** The warnings for a document that was read to its end in an encoding other than UTF-8. */
export function notesOn({ encoding, basis }: Choice, sample: Buffer): Note[] {
  if (basis === "guessed") {
    const message = `The text is not UTF-8, and was read as ${encoding}. If letters look wrong, send encoding= with its name.`;
    return [{ code: "encoding_guessed", message }];
  }
  // HTTP clients often add a `charset` of their own. It is obeyed, but not in silence when the bytes say otherwise.
  if (basis !== "stated" || !looksLikeUtf8(encoding, sample)) return [];
  const doubt = beginsUtf8(sample)
    ? "looks like UTF-8. Send encoding=utf-8 if letters look wrong"
    : "part of it looks like UTF-8. If letters look wrong, convert each part of the file to UTF-8";
  return [{ code: "looks_like_utf8", message: `The text was read as ${encoding}, as asked, but ${doubt}.` }];
}
