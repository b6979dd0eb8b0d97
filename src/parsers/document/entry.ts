import type { Static, TObject } from "@sinclair/typebox";
import type { Diagnostic, Fault, JsonSchema, Meter, Parser, Position } from "../../core/index.ts";
import type { RecordFormat } from "../records/format.ts";

/** The most errors, and the most warnings, that one document gets. */
export const MAX_REPORTS = 100;

/** Option values by name, as they would be written in a query string. */
export type Options = Record<string, string | number | boolean>;

/** What a grammar needs to know about one request, besides its text and options. */
export interface Context {
  maxDepth: number;
  /** Limits the interpreter, which takes over for errors and very deep input, and is far slower than `costPerByte`. */
  meter?: Meter;
  /** Writing more JSON than this throws `TooLarge`. */
  maxOutputBytes: number;
  /** Where room for the JSON comes from, so that a server can reuse buffers. It may give more than asked. */
  allocate?: (bytes: number) => Uint8Array;
  /** The text came form-encoded and has no line end, as `curl -d @file` leaves it. */
  lineEndsStripped?: boolean;
}

/** A warning that knows only its byte offset, if it has a place at all. */
export interface Note {
  code: string;
  message: string;
  offset?: number;
}

/** Something that was dropped or guessed on the way to a value. */
export interface Warning extends Partial<Position> {
  code: string;
  message: string;
}

/** What a grammar made of a text. `detected` holds the options it settled for itself. */
export type Reading =
  | { ok: true; json: Uint8Array; notes?: Note[]; detected?: Options }
  | { ok: false; faults: Fault[]; detected?: Options };

/** One served grammar. Routes, OpenAPI, the command line and the playground know grammars only through this. */
export interface Entry<Schema extends TObject = TObject> {
  readonly name: string;
  readonly description: string;
  /** An input it accepts. */
  readonly example: string;
  /** Its own options, with their defaults. Those that grammars share, such as `encoding`, are not among them. */
  readonly options: Schema;
  /** Its grammars, which are verified at start-up. The first is the one shown. */
  readonly variants: readonly Parser[];
  /** Roughly the most nanoseconds a byte can take in compiled code. It decides what may run on the event loop. */
  readonly costPerByte: number;
  /** The JSON Schema of its value, if that is not just the value of its variants. It may be a getter that takes time. */
  readonly valueSchema?: JsonSchema;
  /** What looks wrong in the file it was loaded from. */
  readonly warnings?: readonly Diagnostic[];
  /** It runs its author's JavaScript. */
  readonly trusted?: true;
  /** Why these options cannot go together, if they cannot. */
  conflict?(options: Static<Schema>): string | undefined;
  /** How to read the document record by record, if with these options it is made of records. */
  records?(options: Static<Schema>): RecordFormat | undefined;
  /**
   * Reads any other document whole; a table has no need of it. `text` is valid UTF-8 without a byte-order mark, and
   * the JSON may be a view of it.
   */
  read?(text: Uint8Array, options: Static<Schema>, context: Context): Reading;
}
