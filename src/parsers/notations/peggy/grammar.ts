import {
  anyOf,
  between,
  type Conditional,
  char,
  choice,
  eof,
  hidden,
  label,
  many,
  many1,
  map,
  noneOf,
  notFollowedBy,
  optional,
  position,
  preceded,
  pure,
  record,
  rules,
  sepBy1,
  seq,
  skipMany,
  string,
  takeWhile,
  terminated,
} from "../../../core/index.ts";
import { once } from "./once.ts";
import type { Element, Primary, Repetition, Rule, Sequence, Syntax } from "./syntax.ts";
import {
  characterClass,
  code,
  codeBlock,
  flag,
  integer,
  lineEnd,
  literal,
  nameToken,
  quotedText,
  space,
  spaceInLine,
  unsupported,
} from "./tokens.ts";

/** Peggy's notation. It is made on first use, since finding the letters of a name scans all of Unicode. */
export const notation = once((): Conditional<Syntax> => {
  const name = nameToken();

  // A line end can end a rule, so space is taken before what follows it, not after each token.

  const displayName = optional(terminated(hidden(quotedText), space));
  const reference = record({
    type: "reference",
    start: position,
    name: terminated(name, hidden(notFollowedBy(seq(space, displayName, char("="))))),
  });

  const bound = choice(integer, unsupported("bound", choice(hidden(name), codeBlock)));
  const bounds = choice(
    record({
      min: terminated(choice(bound, pure(0)), seq(space, string(".."), space)),
      max: choice(bound, pure(Infinity)),
    }),
    map(bound, (count) => ({ min: count, max: count })),
  );

  // Before a code block, "&" and "!" are part of a predicate instead.
  const prefix = terminated(
    hidden(choice(char("$"), char("&"), char("!"))),
    seq(space, hidden(notFollowedBy(char("{")))),
  );

  const sign = (mark: string, min: number): Conditional<Repetition> =>
    terminated(record({ start: position, bounds: { min, max: Infinity }, delimiter: null }), hidden(char(mark)));

  const { alternatives } = rules<{
    alternatives: Sequence[];
    sequence: Sequence;
    element: Element;
    primary: Primary;
    repetition: Repetition;
  }>({
    alternatives: (r) => sepBy1(r.sequence, seq(space, char("/"), hidden(notFollowedBy(char("*"))), space)),

    sequence: (r) =>
      record({
        elements: sepBy1(r.element, space),
        action: optional(preceded(space, code)),
      }),

    element: (r) =>
      record({
        start: position,
        plucked: flag(char("@")),
        label: optional(terminated(hidden(terminated(name, seq(space, char(":")))), space)),
        prefix: optional(prefix),
        primary: label("an expression", r.primary),
        suffix: optional(preceded(space, choice(hidden(char("?")), sign("*", 0), sign("+", 1), r.repetition))),
        end: position,
      }),

    primary: (r) =>
      choice(
        literal,
        characterClass,
        terminated(record({ type: "any", start: position }), char(".")),
        unsupported("import", hidden(seq(name, char("."), name))),
        reference,
        unsupported("predicate", seq(anyOf("&!"), space, codeBlock)),
        record({
          type: "group",
          start: position,
          alternatives: between(char("("), preceded(space, terminated(r.alternatives, space)), char(")")),
        }),
      ),

    repetition: (r) =>
      map(
        seq(
          position,
          between(
            hidden(char("|")),
            seq(preceded(space, bounds), optional(preceded(seq(space, char(","), space), r.alternatives))),
            seq(space, char("|")),
          ),
        ),
        ([start, [bounds, delimiter]]) => ({ start, bounds, delimiter }),
      ),
  });

  const endOfRule = choice(
    many1(seq(space, hidden(char(";")))),
    hidden(seq(spaceInLine, lineEnd)),
    seq(space, label("a new line", eof)),
  );

  const rule: Conditional<Rule> = record({
    start: position,
    name: label("a rule", name),
    displayName: preceded(space, displayName),
    alternatives: preceded(seq(char("="), space), terminated(alternatives, endOfRule)),
    steps: [],
  });

  const importClause = hidden(seq(string("import"), anyOf(" \t{*"), takeWhile(noneOf("\"'=")), quotedText));
  const preamble = choice(
    unsupported("import", terminated(importClause, hidden(notFollowedBy(seq(space, char("=")))))),
    code,
  );

  return record({
    preamble: preceded(space, many(terminated(preamble, seq(skipMany(hidden(seq(space, char(";")))), space)))),
    rules: many1(terminated(rule, space)),
  });
});
