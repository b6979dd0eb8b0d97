import { GrammarError, type Parser, verify } from "../../../core/index.ts";
import { DETECTED, type Dialect, RFC_4180 } from "./dialect.ts";
import { anyRecords, cellAndDelimiter, longRecord, partOfRecord, table, wholeRecords } from "./grammar.ts";

const MAKERS = {
  lenientTable: (dialect: Dialect) => table(dialect, true),
  strictTable: (dialect: Dialect) => table(dialect, false),
  lenientRecords: (dialect: Dialect) => wholeRecords(dialect, true),
  strictRecords: (dialect: Dialect) => wholeRecords(dialect, false),
  lenientPart: (dialect: Dialect) => partOfRecord(dialect, true),
  strictPart: (dialect: Dialect) => partOfRecord(dialect, false),
  longRecord,
  cellAndDelimiter,
  anyRecords,
} satisfies Record<string, (dialect: Dialect) => Parser>;

export type Use = keyof typeof MAKERS;

/** The dialects that detection can choose. They are few, so their grammars are kept for good. */
export const isUsual = ({ delimiter, quote, comment }: Dialect): boolean =>
  quote === '"' && comment === "" && DETECTED.includes(delimiter);

/** Options can select tens of thousands of other grammars, so only this many of those are kept. */
export const MAX_KEPT = 64;

/** What making a dialect's grammars costs, in steps of the interpreter. It is too much for the event loop. */
export const NEW_DIALECT_STEPS = 500_000;

const [usual, others] = [new Map<string, Parser>(), new Map<string, Parser>()];

/** A dialect's grammar for one use, made when it is first needed and verified to run in linear time. */
export function grammarFor(use: Use, dialect: Dialect): Parser {
  const { delimiter, quote, escape: escaping, spaces, comment } = dialect;
  const key = `${use}\n${delimiter}${escaping[0]}${spaces[0]}${quote}\n${comment}`;
  const kept = isUsual(dialect) ? usual : others;
  let grammar = kept.get(key);
  if (grammar) return grammar;
  grammar = verified(MAKERS[use](dialect));
  kept.set(key, grammar);
  if (others.size > MAX_KEPT) others.delete(others.keys().next().value as string);
  return grammar;
}

function verified(grammar: Parser): Parser {
  if (verify(grammar).strategy === "deterministic") return grammar;
  throw new GrammarError("too_costly", "a CSV dialect is not certified to be deterministic");
}

export const USES = Object.keys(MAKERS) as Use[];

/** The grammars of the usual dialect, which stand for all in the certificate. */
export const variants: readonly Parser[] = USES.map((use) => MAKERS[use](RFC_4180));
