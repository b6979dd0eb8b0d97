// What a package might export. Compiled as a user's module, by test/docs.test.ts: each inferred type must have a name.
import type { Conditional, Necessity, Parser, ValueOf } from "totalparse";
import * as c from "totalparse";
import * as ready from "totalparse/parsers";

export { parsePrefix } from "totalparse";

type Consuming = Parser<Necessity, "always">;
const comma = c.char(",");

export const overValue = <T>(item: Conditional<T>) => c.many(c.record({ item }));
export const overErrors = <E extends Necessity, T>(item: Parser<E, "always", T>) => c.many1(c.lexeme(item));
export const overParser = <P extends Consuming>(item: P) => [c.many(item), c.skipMany(item), c.manyTill(item, comma)];
export const mapped = <P extends Consuming>(item: P): c.Flexible<ValueOf<P>[]> => c.many(c.map(item, (same) => same));
export const either = <P extends Consuming, Q extends Consuming>(p: P, q: Q) => c.many1(c.choice(p, q));
export const twice = <P extends Consuming>(item: P) => c.many(c.seq(item, c.optional(item)));
export const anyItem = <P extends Parser>(item: P) => [c.sepBy(item, comma), c.many(c.terminated(item, comma))];
export const anySeparator = <P extends Consuming, S extends Parser>(item: P, separator: S) =>
  c.between(comma, c.repeat(item, { min: 1, separator }), comma);
export const chain = <T>(item: Conditional<T>, op: Conditional<(a: T, b: T) => T>): Conditional<T> =>
  c.chainl1(item, op);
export const anyChain = <P extends Consuming>(item: P) =>
  c.chainr1(
    item,
    c.constant(comma, (a: unknown) => [a]),
  );
export const folded = <T>(item: Conditional<T>) => c.fold(item, "left", { op: comma, right: item });
export const token = <S extends string>(text: S) => c.lexeme(c.string(text));
export const several = <Ps extends Parser[]>(...all: Ps) => [c.seq(...all), c.choice(comma, ...all)] as const;
export const counted = <N extends number, P extends Consuming>(times: N, item: P) =>
  [c.count(times, item), c.sepByN(times, item, comma), c.repeat(item, { min: times })] as const;
export const others = <P extends Parser>(p: P) =>
  [c.notFollowedBy(p), c.lookahead(p), c.committedChoice(p, p), c.bind(p, () => p), c.gdo.let("x", p)] as const;

export const scope = c.gdo
  .let("x", comma)
  .let("y", comma)
  .return((all) => all);
export const prefix = c.parsePrefix(comma, "");
export const openedAt = prefix.ok ? undefined : prefix.errors[0].openedAt;
export const { conflicts } = c.verify(comma);
export const codeOf = (error: c.GrammarError) => error.code;

export const { json, csv, sexp, arithmetic, lambda, imp } = ready;
export const document = ready.parseDocument("json", "1");
export const warnings = document.ok ? document.warnings : undefined;
export const options = document.ok ? document.options : undefined;
export const rejects = document.ok ? document.rejects : undefined;
export const records = ready.parseRecords("csv", []);
export const nextRecord = () => records[Symbol.asyncIterator]().next();
