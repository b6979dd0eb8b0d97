import type { Entry, Options } from "../../parsers/document/entry.ts";
import { type DocumentContext, type Outcome, readDocument } from "../../parsers/document/read-document.ts";
import type { ProblemCode } from "../problem.ts";
import type { Stored } from "../spool/stored.ts";
import type { Checked } from "./check-request.ts";
import type { Turn, TurnJob } from "./turn.ts";

export interface Parsed {
  outcome: Outcome;
  parseMs: number;
}

/** What a worker can be asked to do with a body. */
export type Job =
  | { kind: "parse"; grammar: string; options: Options; context: DocumentContext }
  | TurnJob
  | { kind: "check"; context: DocumentContext };

export type ResultOf<J extends Job> = { parse: Parsed; turn: Turn; check: Checked }[J["kind"]];

/** The message to a worker. */
export interface Task {
  id: number;
  job: Job;
  body: Stored;
  /** Room for the output, if it is large enough. */
  slab: SharedArrayBuffer | undefined;
}

/** The message back. A thrown `Problem` would lose its class on the way. */
export type Done = { result: ResultOf<Job> } | { refusal: { code: ProblemCode; detail: string } };

export const roundMs = (ms: number): number => Math.round(ms * 1000) / 1000;

/** A parse, the same on the event loop and in a worker. */
export function timedParse(entry: Entry, body: Uint8Array, options: Options, context: DocumentContext): Parsed {
  const began = performance.now();
  const outcome = readDocument(entry, body, options, context);
  return { outcome, parseMs: roundMs(performance.now() - began) };
}
