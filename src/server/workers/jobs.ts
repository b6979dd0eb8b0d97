import type { Entry, Options } from "../../parsers/document/entry.ts";
import { type DocumentContext, type Outcome, readDocument } from "../../parsers/document/read-document.ts";
import type { ProblemCode } from "../problem.ts";
import type { Checked } from "./check-request.ts";

export interface Parsed {
  outcome: Outcome;
  parseMs: number;
}

/** What a worker can be asked to do with a body. */
export type Job =
  | { kind: "parse"; grammar: string; options: Options; context: DocumentContext }
  | { kind: "check"; context: DocumentContext };

export type ResultOf<J extends Job> = { parse: Parsed; check: Checked }[J["kind"]];

/** The message to a worker. */
export interface Task {
  id: number;
  job: Job;
  body: Uint8Array;
  /** Room for the output, if it is large enough. */
  slab: SharedArrayBuffer | undefined;
}

/** The message back. A thrown `Problem` would lose its class on the way. */
export type Done = { result: ResultOf<Job> } | { refusal: { code: ProblemCode; detail: string } };

/** Above this, a buffer is never one that Node deals out among small `Buffer`s. */
const WORTH_TRANSFER = 2 ** 17;

/** What to transfer with a message, so that these bytes are not copied. A slab needs no transfer. */
export const transferListOf = ({ buffer }: Uint8Array): ArrayBuffer[] =>
  buffer instanceof ArrayBuffer && buffer.byteLength > WORTH_TRANSFER ? [buffer] : [];

/** A `Buffer` loses its class between threads. With it back, the engines see one kind of array. */
export const asBuffer = (view: Uint8Array): Buffer => Buffer.from(view.buffer, view.byteOffset, view.length);

/** A parse, the same on the event loop and in a worker. */
export function timedParse(entry: Entry, body: Uint8Array, options: Options, context: DocumentContext): Parsed {
  const began = performance.now();
  const outcome = readDocument(entry, body, options, context);
  return { outcome, parseMs: Math.round((performance.now() - began) * 1000) / 1000 };
}
