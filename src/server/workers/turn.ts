import type { Entry } from "../../parsers/document/entry.ts";
import type { Reject } from "../../parsers/records/ledger.ts";
import { advance, type Mark, markOf, type Pass } from "../../parsers/records/passes.ts";
import { bytesOf, type Stored, sizeOf } from "../spool/stored.ts";
import { roomIn } from "./output.ts";

/** A turn ends at whichever of these comes first. They bound how long others wait, and what a slow reader holds. */
const MOST = { inputBytes: 2 * 2 ** 20, outputBytes: 4 * 2 ** 20, ms: 100 };

/** Windows are read into this. Only a long record needs more. */
const window = Buffer.allocUnsafeSlow(2 ** 20);

export interface TurnJob {
  kind: "turn";
  grammar: string;
  pass: Pass;
  maxDepth: number;
  maxRecordBytes: number;
  /** Whether the rejects that are passed over are wanted as objects. */
  listsRejects?: boolean;
}

/** What some work on a pass came to. */
export interface Turn {
  pass: Pass;
  /** Set if a checking pass has stopped where the document can be cut. */
  mark: Mark | undefined;
  output: Uint8Array[];
  rejects: Reject[];
  ms: number;
}

export function takeTurn(entry: Entry, job: TurnJob, document: Stored, slab: SharedArrayBuffer | undefined): Turn {
  const { pass, maxDepth, maxRecordBytes } = job;
  const [began, from] = [performance.now(), pass.position];
  const output: Uint8Array[] = [];
  const rejects: Reject[] = [];
  const onReject = job.listsRejects ? (reject: Reject) => void rejects.push(reject) : undefined;
  let written = 0;
  // A writing pass is not ended by its input, so that one turn tends to write what one turn checked.
  const isOver = (): boolean =>
    performance.now() - began > MOST.ms ||
    (written === 0 ? pass.position - from >= MOST.inputBytes : written >= MOST.outputBytes);
  do {
    const bytes = bytesOf(document, pass.position, pass.wants, window);
    const last = pass.position + bytes.length === sizeOf(document);
    const piece = advance(entry, pass, bytes, last, {
      maxDepth,
      maxRecordBytes,
      onReject,
      allocate: roomIn(slab, written),
    });
    if (piece.length > 0) output.push(piece);
    written += piece.length;
  } while (!pass.done && !isOver());
  return { pass, mark: pass.done ? undefined : markOf(pass), output, rejects, ms: performance.now() - began };
}
