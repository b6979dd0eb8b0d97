import { type Conditional, eof, label, notFollowedBy, type Parser, preceded } from "../core/index.ts";
import { type Expression, tree } from "./formats/arithmetic/grammar.ts";
import { RFC_4180 } from "./formats/csv/dialect.ts";
import { table } from "./formats/csv/grammar.ts";
import { type Json, structured } from "./formats/json/grammar.ts";
import { dialects, type Form } from "./formats/sexp/grammar.ts";

export type { Options, Warning } from "./document/entry.ts";
export type { Grammar } from "./entry-of.ts";
export type { Command, ImpExpression } from "./formats/imp/grammar.ts";
export { imp } from "./formats/imp/grammar.ts";
export type { Term } from "./formats/lambda/grammar.ts";
export { lambda } from "./formats/lambda/grammar.ts";
export { fromPeggy } from "./notations/peggy/index.ts";
export { type DeclaredTable, fromTableSchema } from "./notations/table/index.ts";
export { type DocumentResult, parseDocument } from "./parse-document.ts";
export { type DocumentRecord, parseRecords, type RecordStream } from "./parse-records.ts";
export type { Reject } from "./records/ledger.ts";
export type { Expression, Form, Json };

/** RFC 8259. Numbers are `Numeral`s. @example parse(json, '{"id": 9007199254740995}') */
export const json = structured.strict as Conditional<Json>;

/** The records of RFC 4180, of any width. For a checked table, use `parseDocument`. */
export const csv: Parser<"possibly", "possibly", string[][]> = preceded(
  label("a record", notFollowedBy(eof)),
  table(RFC_4180, false),
);

/** Plain S-expressions. @example parse(sexp, "(at -6.5 2)") */
export const sexp: Parser<"possibly", "possibly", Form[]> = dialects.plain;

/** The syntax tree of an expression. For its value, use `parseDocument`. */
export const arithmetic: Conditional<Expression> = tree;
