import { GrammarError, type Parser, verify } from "../../../core/index.ts";
import { type Dialect, RFC_4180 } from "./dialect.ts";
import { anyRecords, cellAndDelimiter, partOfRecord, table, wholeRecords } from "./grammar.ts";

const MAKERS = {
  lenientTable: (dialect: Dialect) => table(dialect, true),
  strictTable: (dialect: Dialect) => table(dialect, false),
  lenientRecords: (dialect: Dialect) => wholeRecords(dialect, true),
  strictRecords: (dialect: Dialect) => wholeRecords(dialect, false),
  lenientPart: (dialect: Dialect) => partOfRecord(dialect, true),
  strictPart: (dialect: Dialect) => partOfRecord(dialect, false),
  cellAndDelimiter,
  anyRecords,
} satisfies Record<string, (dialect: Dialect) => Parser>;

export type Use = keyof typeof MAKERS;

/** Options can select tens of thousands of grammars, so each is made when it is needed, and only this many are kept. */
export const MAX_KEPT = 64;

/** In the order of their last use. */
const kept = new Map<string, Parser>();

/** A dialect's grammar for one use. It has been verified to run in linear time, with no memory of its attempts. */
export function grammarFor(use: Use, dialect: Dialect): Parser {
  const { delimiter, quote, escape: escaping, spaces, comment } = dialect;
  const key = `${use}\n${delimiter}${escaping[0]}${spaces[0]}${quote}\n${comment}`;
  const grammar = kept.get(key) ?? verified(MAKERS[use](dialect));
  kept.delete(key);
  kept.set(key, grammar);
  if (kept.size > MAX_KEPT) kept.delete(kept.keys().next().value as string);
  return grammar;
}

function verified(grammar: Parser): Parser {
  if (verify(grammar).strategy === "deterministic") return grammar;
  throw new GrammarError("too_costly", "a CSV dialect is not certified to be deterministic");
}

export const USES = Object.keys(MAKERS) as Use[];

/** The grammars of the usual dialect, which stand for all in the certificate. */
export const variants: readonly Parser[] = USES.map((use) => MAKERS[use](RFC_4180));
