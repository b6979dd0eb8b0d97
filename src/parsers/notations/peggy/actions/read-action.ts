import * as acorn from "acorn";
import { shorten } from "../../../document/shorten.ts";
import type { Code, Element } from "../syntax.ts";
import { type Conversion, Refusal, type Value, within } from "./value.ts";

/** These bound acorn's work, and the native stack of the passes over a value. */
const MAX_LENGTH = 16_384;
const MAX_DEPTH = 32;

const ONE_RETURN = "an action must be one statement, { return <value>; }";
const OTHER_BRACES = "Braces do not repeat: write item* for EBNF's { item }, and item|2..3| for item{2,3}";
const VALUES = "a value is a literal, a label, text(), an array, an object, or one of these converted";
const FUNCTIONS =
  "an action can call only text, Number, parseFloat, parseInt, Object.fromEntries, String.fromCharCode, " +
  "String.fromCodePoint, join, toLowerCase and toUpperCase";

/** What to write in place of the commonest things that are not understood. */
const INSTEAD: Partial<Record<acorn.AnyNode["type"], string>> = {
  TemplateLiteral: "a template literal is not understood: write texts in quotes, and join them with +",
  ConditionalExpression: "a condition is not understood: give each case an alternative of its own, or write v ?? 0",
  LogicalExpression: "|| and && are not understood: for a default, write v ?? 0",
  BinaryExpression: "an action does not calculate: return the operands in an object, and calculate after parsing",
  MemberExpression: "an action cannot look inside a value: pick the part in the grammar, with a label or @",
  SpreadElement: "only an array can take a spread: name each field",
};

type Operand = acorn.Expression | acorn.SpreadElement | acorn.Super | acorn.PrivateIdentifier;

/** The value that an action describes. It is never run. `inScope` has the labels that JavaScript would see there. */
export function readAction({ source }: Code, elements: readonly Element[], inScope: ReadonlySet<string>): Value {
  const indexes = new Map(elements.map(({ label }, index) => [label, index]));
  const used = new Set<string>();

  function value(node: Operand, depth: number): Value {
    const at = node.start;
    if (depth > MAX_DEPTH) throw new Refusal(at, `a value cannot nest more than ${MAX_DEPTH} levels deep`);
    const inner = (operand: Operand): Value => value(operand, depth + 1);
    const literal = literalOf(node);
    if (literal !== undefined) return { kind: "literal", value: literal, at };
    if (node.type === "Identifier") return label(node);
    if (node.type === "ObjectExpression") return object(node, inner);
    if (node.type === "CallExpression") return call(node, inner);
    if (node.type === "ArrayExpression") {
      const of = node.elements.map((item): Value => {
        if (!item) throw new Refusal(at, "this array has a hole: write null there");
        return item.type === "SpreadElement"
          ? { kind: "spread", of: [inner(item.argument)], at: item.start }
          : inner(item);
      });
      return { kind: "list", of, at };
    }
    if (node.type === "BinaryExpression" && node.operator === "+")
      return { kind: "+", of: termsOf(node).map(inner), at };
    if (node.type === "LogicalExpression" && node.operator === "??") {
      const of = [inner(node.left), inner(node.right)] as const;
      if (within(of[1]).every(({ kind }) => kind === "literal" || kind === "list" || kind === "object"))
        return { kind: "??", of, at };
      throw new Refusal(node.right.start, '?? must be followed by a literal, such as 0, "" or []');
    }
    throw new Refusal(at, INSTEAD[node.type] ?? `this is not understood: ${VALUES}`);
  }

  function label({ name, start: at }: acorn.Identifier): Value {
    const index = indexes.get(name);
    if (name === "undefined" && index === undefined) throw new Refusal(at, "JSON has no undefined: write null");
    if (index === undefined) throw new Refusal(at, `${shorten(name)} is not a label of this action's own sequence`);
    if (used.has(name)) throw new Refusal(at, `the label ${shorten(name)} is used twice, and may be used only once`);
    used.add(name);
    return { kind: "element", index, at };
  }

  function object(node: acorn.ObjectExpression, inner: (operand: Operand) => Value): Value {
    const keys = new Set<string>();
    const of = node.properties.map((field) => {
      if (field.type === "SpreadElement") return inner(field);
      const { key, start } = field;
      const name = key.type === "Identifier" ? key.name : String(literalOf(key));
      if (field.computed || field.method || field.kind !== "init" || "bigint" in key)
        throw new Refusal(
          start,
          "a key must be a name or a quoted text; for keys from the input, use Object.fromEntries",
        );
      if (name === "__proto__" && !field.shorthand)
        throw new Refusal(start, "in JavaScript this key sets the prototype, not a field: choose another");
      if (keys.has(name)) throw new Refusal(start, `this object has the key ${shorten(name)} twice`);
      keys.add(name);
      return inner(field.value);
    });
    return { kind: "object", keys: [...keys], of, at: node.start };
  }

  /** The name of a global function such as `Object.fromEntries`, unless a label hides it. */
  function globalName(callee: Operand): string | undefined {
    if (callee.type === "Identifier") return inScope.has(callee.name) ? undefined : callee.name;
    if (callee.type !== "MemberExpression" || callee.object.type !== "Identifier") return undefined;
    const owner = globalName(callee.object);
    return owner && `${owner}.${methodName(callee)}`;
  }

  function call(node: acorn.CallExpression, inner: (operand: Operand) => Value): Value {
    const { callee, start: at } = node;
    const [first] = node.arguments;
    const converted = (kind: Conversion, operand: Operand): Value => ({ kind, of: [inner(operand)], at });
    const name = globalName(callee);
    switch (name) {
      case "text":
        requireArguments(node, [], "text()");
        return { kind: "text", at };
      case "Number":
      case "parseFloat":
        requireArguments(node, [ANY], `${name}(v)`);
        return converted(name, first);
      case "parseInt":
        requireArguments(node, [ANY, 10], "parseInt(v, 10), or String.fromCodePoint(parseInt(v, 16))");
        return converted(name, first);
      case "Object.fromEntries":
        requireArguments(node, [ANY], `${name}(pairs)`);
        return converted("fromEntries", first);
      case "String.fromCharCode":
      case "String.fromCodePoint": {
        const form = `${name}(parseInt(v, 16))`;
        requireArguments(node, [ANY], form);
        if (first.type !== "CallExpression" || globalName(first.callee) !== "parseInt")
          throw new Refusal(first.start, `write ${form}`);
        requireArguments(first, [ANY, 16], form);
        return converted(name === "String.fromCharCode" ? "fromCharCode" : "fromCodePoint", first.arguments[0]);
      }
    }
    if (callee.type === "Identifier" && name === undefined)
      throw new Refusal(at, `the label ${shorten(callee.name)} hides any function of that name: rename it`);
    if (callee.type !== "MemberExpression" || (name !== undefined && /^[A-Z]/.test(name)))
      throw new Refusal(at, FUNCTIONS);

    const of = [inner(callee.object)] as const;
    const kind = methodName(callee);
    if (kind === "join") requireArguments(node, [""], 'join("")');
    else if (kind === "toLowerCase" || kind === "toUpperCase") requireArguments(node, [], `${kind}()`);
    else throw new Refusal(callee.property.start, FUNCTIONS);
    return { kind, of, at: callee.property.start };
  }

  return value(returnedBy(source), 0);
}

function returnedBy(source: string): acorn.Expression {
  if (source.length > MAX_LENGTH) throw new Refusal(0, `an action cannot be longer than ${MAX_LENGTH} characters`);
  const refusal = (at: number, message: string): Refusal =>
    /\breturn\b/.test(source) ? new Refusal(at, message) : new Refusal(0, `${ONE_RETURN}. ${OTHER_BRACES}`);
  let statements: acorn.Program["body"];
  try {
    // Without its braces, so that one in a comment cannot end it. The space keeps the indexes.
    statements = acorn.parse(` ${source.slice(1, -1)}`, { ecmaVersion: 2023, allowReturnOutsideFunction: true }).body;
  } catch (error) {
    const { at, message } = describeSyntaxError(error);
    throw refusal(at, `this is not JavaScript: ${message}`);
  }
  const [first, second] = statements.filter(({ type }) => type !== "EmptyStatement");
  if (first?.type !== "ReturnStatement") throw refusal(first?.start ?? 0, ONE_RETURN);
  if (!first.argument) throw new Refusal(first.start, "return needs a value, which must begin on the same line");
  if (second) throw new Refusal(second.start, ONE_RETURN);
  return first.argument;
}

/** What acorn threw, without the line and column that it counts within the block. */
export function describeSyntaxError(error: unknown): { at: number; message: string } {
  const { pos = 0, message } = error as Error & { pos?: number };
  return { at: pos, message: message.replace(/ \(\d+:\d+\)$/, "").slice(0, 200) };
}

function literalOf(node: Operand): string | number | boolean | null | undefined {
  if (node.type === "UnaryExpression" && node.operator === "-" && node.argument.type === "Literal") {
    const number = literalOf(node.argument);
    return typeof number === "number" ? -number : undefined;
  }
  if (node.type !== "Literal" || node.regex || node.bigint || node.value === Infinity) return undefined;
  return node.value as string | number | boolean | null;
}

const methodName = ({ computed, property }: acorn.MemberExpression): string | undefined =>
  !computed && property.type === "Identifier" ? property.name : undefined;

/** `a + b + c` leans left, and may be far longer than a value may be deep. */
function termsOf(sum: acorn.BinaryExpression): Operand[] {
  const terms: Operand[] = [];
  let rest: Operand = sum;
  for (; rest.type === "BinaryExpression" && rest.operator === "+"; rest = rest.left) terms.push(rest.right);
  return [rest, ...terms.reverse()];
}

const ANY = Symbol();

function requireArguments(call: acorn.CallExpression, wanted: readonly unknown[], form: string): void {
  const wrong = call.arguments.find(
    (given, index) => index >= wanted.length || (wanted[index] !== ANY && literalOf(given) !== wanted[index]),
  );
  if (wrong || call.arguments.length < wanted.length) throw new Refusal((wrong ?? call).start, `write ${form}`);
}
