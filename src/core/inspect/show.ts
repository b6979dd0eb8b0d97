import type { Parser } from "../grammar/parser.ts";
import { type Expression, outline } from "./outline.ts";

/** A longer rule gets a line for each alternative. */
const LINE = 100;

// How tightly each form binds.
const [CHOICE, SEQUENCE, PREFIX, SUFFIX, ATOM] = [0, 1, 2, 3, 4];

/**
 * The grammar in EBNF, a rule a line. `|` is ordered, and `&` and `!` look ahead.
 *
 * @example show(many1(range("0", "9"))) // "start ::= [0-9]+\n"
 */
export function show(parser: Parser): string {
  return outline(parser)
    .map(({ name, expression }) => {
      const line = `${name} ::= ${write(expression, CHOICE)}\n`;
      if (line.length <= LINE || expression.kind !== "choice") return line;
      const indent = " ".repeat(Math.min(name.length, 24) + 3);
      return `${name} ::= ${expression.items.map((item) => write(item, SEQUENCE)).join(`\n${indent}| `)}\n`;
    })
    .join("");
}

function write(expression: Expression, least: number): string {
  const [text, binding] = form(expression);
  return binding < least ? `(${text})` : text;
}

function form(expression: Expression): [text: string, binding: number] {
  switch (expression.kind) {
    case "terminal":
      return [expression.text, ATOM];
    case "reference":
      return [expression.name, ATOM];
    case "sequence":
      if (expression.items.length === 0) return ['""', ATOM];
      return [expression.items.map((item) => write(item, SEQUENCE)).join(" "), SEQUENCE];
    case "choice":
      return [expression.items.map((item) => write(item, SEQUENCE)).join(" | "), CHOICE];
    case "lookahead":
      return [`${expression.negated ? "!" : "&"}${write(expression.item, SUFFIX)}`, PREFIX];
    case "repeat": {
      const { item, min, max, separator } = expression;
      if (!separator) return [`${write(item, ATOM)}${times(min, max)}`, SUFFIX];
      const rest: Expression = {
        kind: "repeat",
        item: { kind: "sequence", items: [separator, item] },
        min: Math.max(min - 1, 0),
        max: max - 1,
      };
      const some: Expression = { kind: "sequence", items: max > 1 ? [item, rest] : [item] };
      return form(min > 0 ? some : { kind: "repeat", item: some, min: 0, max: Math.min(max, 1) });
    }
  }
}

const SIGNS: Record<string, string> = { "0,": "*", "1,": "+", "0,1": "?" };

function times(min: number, max: number): string {
  const bounds = min === max ? `${min}` : `${min},${max === Infinity ? "" : max}`;
  return SIGNS[bounds] ?? `{${bounds}}`;
}
