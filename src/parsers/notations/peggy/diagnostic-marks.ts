import { EMPTY, type Node } from "../../../core/index.ts";
import { alternativesBehind, type Element, type Primary, type Rule, type Sequence } from "./syntax.ts";

// The notation cannot say what is a bracket or mere white space, so it is inferred. Neither changes
// what is accepted, the value or an error's place: only what the error says.

const CLOSERS = new Map(["()", "[]", "{}", '""', "''", "``"].map(([open, close]) => [open, close]));

/** Each level holds all the captures inside it, so passes over the grammar would be quadratic in a deeper nest. */
const MAX_BRACKETS = 16;

const plainLiteral = ({ prefix, primary, suffix }: Element): string =>
  primary.type === "literal" && prefix === null && suffix === null ? primary.text : "";

/** A sequence's nodes in turn, with each stretch from a bracket or quote to its match nested, which gives errors `openedAt`. */
export function withBrackets(elements: readonly Element[], nodes: readonly Node[]): Node {
  const items: Node[] = [];
  const open: { closer: string; index: number }[] = [];
  for (const [index, element] of elements.entries()) {
    const text = plainLiteral(element);
    const [innermost, closer] = [open.at(-1), CLOSERS.get(text)];
    items.push(nodes[index]);
    if (innermost?.closer === text) {
      open.pop();
      if (open.length >= MAX_BRACKETS) continue;
      const inside = items.splice(innermost.index + 1);
      const opener = items.pop() ?? EMPTY;
      items.push({ kind: "nest", open: opener, item: { kind: "seq", items: inside }, bracket: true, deep: false });
    } else if (closer) open.push({ closer, index: items.length - 1 });
  }
  return items.length === 1 ? items[0] : { kind: "seq", items };
}

/** What something matches: only white space, with or without the space among it, or other things too. */
type Blanks = "withSpace" | "withoutSpace" | "other";

/** White space is seldom written with more rules and groups around it than this. */
const MAX_LEVELS = 3;

/** Tells whether an item matches a space, and nothing but white space. Errors do not suggest more of that. */
export function whiteSpaceTest(rules: readonly Rule[]): (primary: Primary) => boolean {
  const byName = new Map(rules.map((rule) => [rule.name, rule]));
  const known = new Map<readonly Sequence[], Blanks>();

  function blanksOf(primary: Primary, levels: number): Blanks {
    if (primary.type === "literal") return ofText(primary.text);
    if (primary.type === "class" && !primary.negated)
      return together(primary.members.map((each) => ("first" in each && !each.last ? ofText(each.first) : "other")));
    const alternatives = alternativesBehind(primary, byName);
    if (!alternatives || levels === 0) return "other";
    const inside = ({ elements: [only, second] }: Sequence): Blanks =>
      second || only.prefix || only.suffix ? "other" : blanksOf(only.primary, levels - 1);
    if (!known.has(alternatives)) known.set(alternatives, together(alternatives.map(inside)));
    return known.get(alternatives) as Blanks;
  }

  return (primary) => blanksOf(primary, MAX_LEVELS) === "withSpace";
}

const ofText = (text: string): Blanks => (text === " " ? "withSpace" : text.trim() === "" ? "withoutSpace" : "other");

const together = (all: readonly Blanks[]): Blanks =>
  all.includes("other") ? "other" : all.includes("withSpace") ? "withSpace" : "withoutSpace";
