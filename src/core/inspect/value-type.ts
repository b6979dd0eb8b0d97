import { childrenOf, type Node, type NodeOf } from "../grammar/node.ts";
import type { Spread, Template } from "../grammar/template.ts";
import { components } from "../verify/components.ts";

/** What the values of a grammar look like, as a graph. `rule` is the nearest named rule, for naming. */
export type ValueType =
  | { readonly kind: "schema"; readonly schema: object }
  | { readonly kind: "union"; readonly members: ValueType[]; readonly rule?: string; readonly withoutNull?: true }
  | { readonly kind: "tuple"; readonly items: readonly ValueType[]; readonly rule?: string }
  | { readonly kind: "array"; readonly item: ValueType; readonly fewest: number; readonly rule?: string }
  | { readonly kind: "object"; readonly keys: string[]; readonly items: readonly ValueType[]; readonly rule?: string }
  /** An object with any keys. */
  | { readonly kind: "map"; readonly item: ValueType; readonly rule?: string }
  /** Any item of these arrays, or only the one at an index. */
  | { readonly kind: "itemOf"; readonly arrays: ValueType; readonly index?: number };

/** As a call's `schema`: it makes an object of a list of pairs. The values then keep their type. */
export const OBJECT_OF_PAIRS = { type: "object" };
/** As a call's `schema`: it gives the first of two values, or the second if the first is `null`. */
export const FIRST_NOT_NULL = {};

/** The captures that a node makes: these in turn if `exact`, and otherwise at least `fewest` of them in any order. */
interface Captures {
  readonly types: readonly ValueType[];
  readonly exact: boolean;
  readonly fewest: number;
}

/** A longer list of captures is described as an array, not item by item. A template never has so many. */
const MAX_EXACT = 20_000;

const ofSchema = (schema: object): ValueType => ({ kind: "schema", schema });
const [STRING, NUMBER, INTEGER] = ["string", "number", "integer"].map((type) => ofSchema({ type }));
export const ANY = ofSchema({});

const unionOf = (members: readonly ValueType[], rule?: string): ValueType =>
  members.length === 1 ? members[0] : { kind: "union", members: [...members], rule };
const exactly = (...types: ValueType[]): Captures => ({ types, exact: true, fewest: types.length });

/** The type of the one capture that `root` makes. */
export function valueTypeOf(root: Node): ValueType {
  const rules = new Map<Node, string | undefined>([[root, undefined]]);
  for (const [node, around] of rules)
    for (const child of inside(node))
      if (!rules.has(child)) rules.set(child, (node.kind === "rule" && node.name) || around);

  // Rules and folds can hold themselves, so each has a union that is filled in later.
  const open = new Map<Node | Template, Extract<ValueType, { kind: "union" }>>();
  for (const [node, around] of rules) {
    if (node.kind === "rule") open.set(node, { kind: "union", members: [], rule: node.name ?? around });
    if (node.kind !== "capture" || node.shape.kind !== "fold") continue;
    open.set(node, { kind: "union", members: [], rule: around });
    for (const step of node.shape.steps) open.set(step, open.get(node) as never);
  }

  const made = new Map<Node, Captures>();
  const capturesOf = (node: Node): Captures =>
    node.kind === "rule" ? exactly(open.get(node) as ValueType) : (made.get(node) as Captures);

  for (const [node] of components([...rules.keys()], (each) => inside(each).filter(({ kind }) => kind !== "rule"))) {
    const parts = inside(node).map(capturesOf);
    const all = parts.flatMap(({ types }) => types);
    if (open.has(node)) {
      for (const type of all) open.get(node)?.members.push(type);
      made.set(node, exactly(open.get(node) as ValueType));
    } else if (node.kind === "capture") {
      const previous = "template" in node.shape ? open.get(node.shape.template) : undefined;
      made.set(node, exactly(captureType(node, parts, rules.get(node), previous ?? ANY)));
    } else made.set(node, combined(node, parts, rules.get(node)));
  }
  return unionOf(capturesOf(root).types);
}

/** The nodes whose captures make this one's. */
function inside(node: Node): readonly Node[] {
  if (node.kind === "mute" || node.kind === "bind" || (node.kind === "look" && node.negated)) return [];
  if (node.kind === "repeat") return [node.repeated];
  if (node.kind !== "capture") return childrenOf(node);
  const { shape, item } = node;
  if (shape.kind === "payload" && item.kind === "set" && item.lexer) return [item.lexer.tokens[item.set[0]].node];
  if ("template" in shape) return "trusted" in shape.template ? [] : [item];
  return shape.kind === "list" || shape.kind === "entries" || shape.kind === "fold" ? [item] : [];
}

function combined(node: Node, parts: readonly Captures[], rule: string | undefined): Captures {
  const types = parts.flatMap((part) => part.types);
  const some = (fewest: number): Captures =>
    types.length === 0 ? exactly() : { types: [...new Set(types)], exact: false, fewest };
  switch (node.kind) {
    case "bind":
      return exactly(ANY);
    case "loop":
      return some(0);
    case "repeat":
      return some(node.min * parts[0].fewest);
    case "choice": {
      const possible = parts.filter((_, index) => node.items[index].kind !== "fail");
      const [first = exactly()] = possible;
      if (!possible.every((part) => part.exact && part.fewest === first.fewest))
        return some(possible.reduce((least, { fewest }) => Math.min(least, fewest), Infinity));
      const atIndex = (_: unknown, index: number): ValueType =>
        unionOf(
          possible.map((part) => part.types[index]),
          rule,
        );
      return { ...first, types: first.types.map(atIndex) };
    }
    default: {
      const fewest = parts.reduce((sum, part) => sum + part.fewest, 0);
      return parts.every(({ exact }) => exact) && fewest <= MAX_EXACT ? { types, exact: true, fewest } : some(fewest);
    }
  }
}

function captureType(
  { shape }: NodeOf<"capture">,
  [captures = exactly()]: readonly Captures[],
  rule: string | undefined,
  previous: ValueType,
): ValueType {
  const { types, exact, fewest } = captures;

  function filledType(template: Template | Spread): ValueType {
    switch (template.kind) {
      case "fixed":
        return constantType(template.value);
      case "capture":
        return (exact && types[template.index]) || ANY;
      case "previous":
        return previous;
      case "matched":
      case "join":
        return STRING;
      case "spread":
        return { kind: "itemOf", arrays: filledType(template.of) };
      case "list": {
        const items = template.items.map(filledType);
        const count = template.items.filter(({ kind }) => kind !== "spread").length;
        if (count === items.length) return { kind: "tuple", items, rule };
        return { kind: "array", item: unionOf(items, rule), fewest: count, rule };
      }
      case "object": {
        const { fields } = template;
        const items = fields.map(({ value }) => filledType(value));
        return { kind: "object", keys: fields.map(({ key }) => key), items, rule };
      }
      case "call": {
        const itemOf = (arrays: ValueType, index?: number): ValueType => ({ kind: "itemOf", arrays, index });
        const operand = filledType(template.of);
        if (template.schema === OBJECT_OF_PAIRS) return { kind: "map", item: itemOf(itemOf(operand), 1), rule };
        if (template.schema !== FIRST_NOT_NULL) return template.schema ? ofSchema(template.schema) : ANY;
        return unionOf([{ kind: "union", members: [itemOf(operand, 0)], withoutNull: true }, itemOf(operand, 1)], rule);
      }
    }
  }

  switch (shape.kind) {
    case "text":
    case "plain":
    case "codeUnit":
    case "concat":
      return STRING;
    case "number":
      return shape.whole ? INTEGER : NUMBER;
    case "numeral":
      return NUMBER;
    case "position":
      return INTEGER;
    case "constant":
      return constantType(shape.value);
    case "payload":
      return types[0] ?? ANY;
    case "list":
      return exact
        ? { kind: "tuple", items: types, rule }
        : { kind: "array", item: unionOf(types, rule), fewest, rule };
    case "entries":
      // Keys and values are not told apart, which only lets a value be a text too.
      return { kind: "map", item: unionOf(types, rule), rule };
    case "template":
    case "step":
      return filledType(shape.template);
    case "verbatim":
    case "fold":
    case "token":
      return ANY;
  }
}

function constantType(value: unknown): ValueType {
  if (value === null || value === undefined) return ofSchema({ type: "null" });
  const isScalar = typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  return isScalar ? ofSchema({ type: typeof value, const: value }) : ANY;
}
