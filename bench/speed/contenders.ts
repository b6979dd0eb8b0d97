import { parse as csvParse } from "csv-parse/sync";
import { Parser as ExprEval } from "expr-eval";
import * as lossless from "lossless-json";
import Papa from "papaparse";
import sExpression from "s-expression";
import { inferSchema, initParser } from "udsv";
import { parse } from "../../dist/index.js";
import { resolveOptions } from "../../dist/parsers/document/options.js";
import { defaultLimits, readDocument } from "../../dist/parsers/document/read-document.js";
import { json } from "../../dist/parsers/index.js";
import { builtIn } from "../../dist/parsers/registry.js";
import type { Grammar } from "./inputs.ts";
import { withChevrotain, withParsimmon, withPeggy } from "./json-peers.ts";

let spare = new Uint8Array();
/** Like the service, this reuses its output buffer. */
function allocate(bytes: number): Uint8Array {
  if (spare.length < bytes) spare = new Uint8Array(bytes);
  return spare;
}

/** What the service does between a request's body and its reply: decode, detect, parse and write. */
export function totalparse(grammar: string | object, given: Record<string, string> = {}) {
  const entry = typeof grammar === "string" ? builtIn.find(({ name }) => name === grammar) : grammar;
  const options = resolveOptions(entry, given);
  return (bytes: Buffer) => readDocument(entry, bytes, options, { ...defaultLimits, allocate });
}

export interface Race {
  title: string;
  grammar: Grammar;
  options?: Record<string, string>;
  /** From text to a value. The first is the one to beat. */
  peers: Record<string, (text: string) => unknown>;
  /** Brings our value and a peer's to one form, where they describe the same thing differently. */
  normal?: (key: string, value: unknown) => unknown;
}

const udsv = (text: string) => initParser(inferSchema(text));
const rowsOnly = (key: string, value: { rows?: unknown }) => (key === "" ? (value.rows ?? value) : value);

export const RACES: Race[] = [
  {
    title: "json",
    grammar: "json",
    peers: {
      "JSON.parse": JSON.parse,
      "lossless-json": lossless.parse,
      Chevrotain: withChevrotain,
      Peggy: withPeggy,
      Parsimmon: withParsimmon,
    },
  },
  {
    title: "csv as arrays",
    grammar: "csv",
    peers: {
      udsv: (text) => udsv(text).stringArrs(text),
      "Papa Parse": (text) => Papa.parse(text, { skipEmptyLines: true }).data.slice(1),
      "csv-parse": (text) => csvParse(text, { from: 2 }),
    },
    normal: rowsOnly,
  },
  {
    title: "csv as objects",
    grammar: "csv",
    options: { rows: "objects" },
    peers: {
      udsv: (text) => udsv(text).stringObjs(text),
      "Papa Parse": (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data,
      "csv-parse": (text) => csvParse(text, { columns: true }),
    },
    normal: rowsOnly,
  },
  {
    title: "sexp",
    grammar: "sexp",
    peers: { "s-expression": (text) => [sExpression(text)] },
    // The peer gives every atom as a string.
    normal(_key, value: { symbol?: string }) {
      const atom = value.symbol ?? value;
      return typeof atom === "string" && /^-?[\d.]+$/.test(atom) ? Number(atom) : atom;
    },
  },
  {
    title: "arithmetic",
    grammar: "arithmetic",
    peers: { "expr-eval": (text) => ExprEval.evaluate(text) },
    // The peer computes in floating point.
    normal: (_key, value: number) => value.toPrecision(10),
  },
];

/** A peer's whole way from bytes to JSON bytes. */
export const throughJson = (name: string, read: (text: string) => unknown) => (bytes: Buffer) =>
  Buffer.from((name === "lossless-json" ? lossless.stringify : JSON.stringify)(read(bytes.toString())));

/** From a string to JavaScript values. */
export const TO_VALUES = {
  totalparse: (text: string) => parse(json, text).value,
  Chevrotain: withChevrotain,
  Peggy: withPeggy,
  Parsimmon: withParsimmon,
  "JSON.parse": JSON.parse,
};
