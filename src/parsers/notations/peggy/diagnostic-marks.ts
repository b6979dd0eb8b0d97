import { EMPTY, type Node } from "../../../core/index.ts";
import { alternativesBehind, type Element, type Primary, type Rule } from "./syntax.ts";

// The notation cannot say what is a bracket or mere white space, so it is inferred. Neither changes
// what is accepted, the value or an error's place: only what the error says.

const CLOSERS = new Map(["()", "[]", "{}", '""', "''", "``"].map(([open, close]) => [open, close]));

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
      const inside = items.splice(innermost.index + 1);
      const opener = items.pop() ?? EMPTY;
      items.push({ kind: "nest", open: opener, item: { kind: "seq", items: inside }, bracket: true, deep: false });
      open.pop();
    } else if (closer) open.push({ closer, index: items.length - 1 });
  }
  return items.length === 1 ? items[0] : { kind: "seq", items };
}

/** White space is seldom written with more rules and groups around it, or with more alternatives, than this. */
const [MAX_LEVELS, MAX_ALTERNATIVES] = [2, 8];

/** Whether it matches a space, and nothing but white space. Errors do not suggest more of that. */
export function isWhiteSpace(primary: Primary, rules: ReadonlyMap<string, Rule>): boolean {
  const listed = textsOf(primary, rules, MAX_LEVELS);
  return listed.includes(" ") && listed.every((text) => text?.trim() === "");
}

/** The texts that it can match, with `undefined` for any that cannot simply be read off. */
function textsOf(primary: Primary, rules: ReadonlyMap<string, Rule>, levels: number): (string | undefined)[] {
  if (primary.type === "literal") return [primary.text.length <= 2 ? primary.text : undefined];
  if (
    primary.type === "class" &&
    !primary.negated &&
    primary.members.length <= (levels === MAX_LEVELS ? Infinity : 3 * MAX_ALTERNATIVES)
  )
    return primary.members.map((member) => ("first" in member && !member.last ? member.first : undefined));
  const alternatives = alternativesBehind(primary, rules);
  if (!alternatives || levels === 0 || alternatives.length > MAX_ALTERNATIVES) return [undefined];
  return alternatives.flatMap(({ elements: [only, second] }) =>
    second || only.prefix || only.suffix ? [undefined] : textsOf(only.primary, rules, levels - 1),
  );
}
