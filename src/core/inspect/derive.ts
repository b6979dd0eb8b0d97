import { type CharSet, SURROGATES, spansOf, without } from "../grammar/char-set.ts";
import { type Part, parentsOf, runsInTurn } from "../verify/graph.ts";
import { type Plan, planOf } from "../verify/plan.ts";

/** Random decisions in one input. After these it is finished by the shortest way. */
const DECISIONS = 60;
/** A derivation of more steps than this is dropped. */
const MAX_STEPS = 100_000;

/** A whole number below the limit. */
type Random = (limit: number) => number;

/** A linear congruential generator, of which only the high bits are used. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** A random text of the grammar, taken as unordered and without lookahead. */
export function derive(plan: Plan, random: Random): string | undefined {
  const heights = heightsOf(plan);
  const heightOf = (part: Part): number => heights.get(part) ?? Infinity;
  const pending = [plan.parts[0]];
  let [text, decisions] = ["", DECISIONS];
  for (let steps = 0; pending.length > 0; steps++) {
    const part = pending.pop() as Part;
    const { node, children } = part;
    if (steps + pending.length > MAX_STEPS || heightOf(part) === Infinity) return undefined;
    if (node.kind === "literal") text += node.text;
    else if (node.kind === "set" && node.lexer) {
      const [token, space] = [node.lexer.tokens[node.set[0]].node, node.lexer.skip].map(planOf);
      // Tokens that touch could be read as one, so space gets a few chances to be more than nothing.
      text +=
        (derive(token, random) ?? "") + (derive(space, random) || derive(space, random) || derive(space, random) || "");
    } else if (node.kind === "set") text += pick(node.set, random);
    else if (node.kind === "loop") {
      if (heightOf(children[0]) < Infinity && decisions-- > 0 && random(5) < 3) pending.push(part, children[0]);
    } else if (node.kind === "choice") {
      const open = children.filter((child) =>
        decisions > 0 ? heightOf(child) < Infinity : heightOf(child) < heightOf(part),
      );
      pending.push(open[random(open.length)]);
      decisions--;
    } else if (node.kind !== "look") for (const child of children.toReversed()) pending.push(child);
  }
  return text;
}

const spansToPick = new WeakMap<CharSet, Record<"plain" | "all", ReturnType<typeof spansOf>>>();

/** Mostly printable ASCII where the set has any, and now and then anything in it. */
function pick(set: CharSet, random: Random): string {
  const { plain, all } = spansToPick.get(set) ?? {
    plain: spansOf(without(set, [0, 0x20, 0x7f, 0x110000])),
    all: spansOf(without(set, SURROGATES)),
  };
  spansToPick.set(set, { plain, all });
  const spans = plain.length > 0 && random(8) > 0 ? plain : all;
  if (spans.length === 0) return "";
  const [first, last] = spans[random(spans.length)];
  return String.fromCodePoint(first + random(last - first + 1));
}

const known = new WeakMap<Plan, Map<Part, number>>();

/** The height of each part's lowest derivation. Parts with none are left out. */
function heightsOf(plan: Plan): Map<Part, number> {
  const old = known.get(plan);
  if (old) return old;
  const parents = parentsOf(plan.parts);
  const free = ({ node, children }: Part): boolean =>
    node.kind === "loop" ||
    node.kind === "look" ||
    (children.length === 0 && node.kind !== "fail" && node.kind !== "choice");
  const heights = new Map(plan.parts.filter(free).map((part): [Part, number] => [part, 0]));
  const waiting = new Map(
    plan.parts.map((part): [Part, number] => [part, runsInTurn(part) ? part.children.length : 1]),
  );
  for (const [part, height] of heights)
    for (const parent of parents.get(part) as Part[]) {
      waiting.set(parent, (waiting.get(parent) as number) - 1);
      if (waiting.get(parent) === 0 && !heights.has(parent)) heights.set(parent, height + 1);
    }
  known.set(plan, heights);
  return heights;
}
