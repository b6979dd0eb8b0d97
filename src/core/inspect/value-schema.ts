import { choiceOf } from "../grammar/node.ts";
import { nodeOf, type Parser } from "../grammar/parser.ts";
import { type ValueType, valueTypeOf } from "./value-type.ts";

export { FIRST_NOT_NULL, OBJECT_OF_PAIRS } from "./value-type.ts";

export type JsonSchema = Record<string, unknown>;

/** A part gets a name below this depth, so that writing the schema needs little native stack. */
const MAX_DEPTH = 12;
/** Flattening unions can be quadratic in the grammar. Past this much work, the schema says nothing. */
const MAX_WORK = 500_000;

type Plain = Exclude<ValueType, { kind: "union" | "itemOf" }>;

/** A type with no union directly inside it. */
interface Choice {
  readonly members: readonly Plain[];
  readonly rule: string | undefined;
}

class TooMuchWork extends Error {}

/**
 * A JSON Schema (2020-12) that the JSON of every value of these parsers fits. What occurs twice, or inside itself, is
 * in `$defs` under its rule's name. What a function computes may be anything, unless its call says otherwise.
 */
export function valueSchemaOf(...parsers: readonly Parser[]): JsonSchema {
  try {
    return written(valueTypeOf(choiceOf(...parsers.map(nodeOf))), new Choices());
  } catch (error) {
    if (error instanceof TooMuchWork) return {};
    throw error;
  }
}

/** Flattens types. A validator would never finish with `a = "(" @a ")" / b` as a union that holds itself. */
class Choices {
  readonly #byType = new Map<ValueType, Choice>();
  readonly #byMembers = new Map<string, Choice>();
  readonly #ids = new Map<Plain | string, number>();
  #work = 0;

  /** Types with the same members share one choice. */
  of(type: ValueType): Choice {
    if (this.#byType.has(type)) return this.#byType.get(type) as Choice;
    const byId = new Map(this.#membersOf(type).map((member) => [this.#idOf(member), member]));
    const key = [...byId.keys()].sort((a, b) => a - b).join();
    const choice = this.#byMembers.get(key) ?? {
      members: [...byId.values()],
      rule: "rule" in type ? type.rule : undefined,
    };
    this.#byMembers.set(key, choice);
    this.#byType.set(type, choice);
    return choice;
  }

  #idOf(member: Plain): number {
    const key = member.kind === "schema" ? JSON.stringify(member.schema) : member;
    if (typeof key === "string") this.#work += key.length >> 4;
    if (!this.#ids.has(key)) this.#ids.set(key, this.#ids.size);
    return this.#ids.get(key) as number;
  }

  /** Each goal is a type, what is still to be taken out of it (an index, or `*` for any item), and whether null counts. */
  #membersOf(root: ValueType): Plain[] {
    const members: Plain[] = [];
    const seen = new Map<ValueType, Set<string>>();
    const goals: [type: ValueType, path: string, withNull: boolean][] = [[root, "", true]];
    for (let goal = goals.pop(); goal; goal = goals.pop()) {
      const [type, path, withNull] = goal;
      this.#work += 1 + path.length;
      if (this.#work > MAX_WORK) throw new TooMuchWork();
      const states = seen.get(type) ?? new Set();
      if (states.has(path + withNull)) continue;
      seen.set(type, states.add(path + withNull));

      const next = (types: readonly ValueType[], rest: string, nullable = withNull): void => {
        for (const each of types.toReversed()) goals.push([each, rest, nullable]);
      };
      if (type.kind === "union") next(type.members, path, withNull && !(type.withoutNull && path === ""));
      else if (type.kind === "itemOf") next([type.arrays], `${type.index ?? "*"}${path}`);
      else if (path === "") {
        if (withNull || scalarOf(type)?.type !== "null") members.push(type);
      } else if (type.kind === "array") next([type.item], path.slice(1));
      else if (type.kind === "tuple")
        next(path[0] === "*" ? type.items : type.items.slice(Number(path[0]), Number(path[0]) + 1), path.slice(1));
      else if (isAny(type)) members.push(type);
    }
    return members;
  }
}

const scalarOf = (type: Plain): JsonSchema | undefined =>
  type.kind === "schema" ? (type.schema as JsonSchema) : undefined;

const isAny = (type: Plain): boolean => type.kind === "schema" && Object.keys(type.schema).length === 0;

/** A few short scalars are easier to read in place than under a name. */
const isSmall = (members: readonly Plain[]): boolean =>
  members.length <= 4 &&
  members.every((member) => member.kind === "schema" && String(scalarOf(member)?.const).length < 40);

const typesIn = (type: Plain): readonly ValueType[] =>
  "items" in type ? type.items : "item" in type ? [type.item] : [];

function written(root: ValueType, choices: Choices): JsonSchema {
  type Part = Choice | Plain;
  /** A choice of one is that one. */
  const partOf = (type: ValueType): Part => {
    const choice = choices.of(type);
    return choice.members.length === 1 ? choice.members[0] : (choice.members.find(isAny) ?? choice);
  };
  const uses = new Map<Part, number>([[partOf(root), 1]]);
  for (const part of uses.keys())
    for (const inner of "members" in part ? part.members : typesIn(part).map(partOf))
      uses.set(inner, (uses.get(inner) ?? 0) + 1);

  const names = new Map<Part, string>();
  const counts = new Map<string, number>();
  function nameOf(part: Part): string {
    const wanted = (("rule" in part && part.rule) || "value").replace(/\W/g, "_").replace(/^__proto__$/, "proto");
    let name = wanted;
    while (counts.has(name)) {
      counts.set(wanted, (counts.get(wanted) as number) + 1);
      name = `${wanted}${counts.get(wanted)}`;
    }
    counts.set(name, 1);
    return name;
  }

  function use(part: Part, depth: number): JsonSchema {
    if (isSmall("members" in part ? part.members : [part]) || (uses.get(part) === 1 && depth < MAX_DEPTH))
      return spelledOut(part, depth + 1);
    if (!names.has(part)) names.set(part, nameOf(part));
    return { $ref: `#/$defs/${names.get(part)}` };
  }

  function spelledOut(part: Part, depth: number): JsonSchema {
    if ("members" in part) {
      const composites = part.members.filter(({ kind }) => kind !== "schema").map((member) => use(member, depth));
      const anyOf = [
        ...composites,
        ...mergedScalars(part.members.map(scalarOf).filter((schema) => schema !== undefined)),
      ];
      return anyOf.length === 0 ? { not: {} } : anyOf.length === 1 ? anyOf[0] : { anyOf };
    }
    const inner = typesIn(part).map((type) => use(partOf(type), depth));
    switch (part.kind) {
      case "schema":
        return { ...part.schema };
      case "array":
        return { type: "array", items: inner[0], ...(part.fewest > 0 && { minItems: part.fewest }) };
      case "tuple": {
        const { length } = inner;
        return { type: "array", ...(length > 0 && { prefixItems: inner, minItems: length }), maxItems: length };
      }
      case "map":
        return { type: "object", additionalProperties: inner[0] };
      case "object": {
        const properties = Object.fromEntries(part.keys.map((key, index) => [key, inner[index]]));
        return { type: "object", properties, required: [...part.keys], additionalProperties: false };
      }
    }
  }

  const schema = use(partOf(root), 0);
  const definitions: [string, JsonSchema][] = [];
  for (const [part, name] of names) definitions.push([name, spelledOut(part, 0)]);
  return definitions.length > 0 ? { ...schema, $defs: Object.fromEntries(definitions) } : schema;
}

/** One `enum` for the constants of each type, or just the type if any value of it can occur. */
function mergedScalars(schemas: readonly JsonSchema[]): JsonSchema[] {
  const isWhole = (schema: JsonSchema): boolean => Object.keys(schema).join() === "type";
  const whole = new Set(schemas.filter(isWhole).map(({ type }) => type));
  const constants = schemas.filter((schema) => "const" in schema && !whole.has(schema.type));
  const enums = [...new Set(constants.map(({ type }) => type))].map((type): JsonSchema => {
    const values = constants.filter((schema) => schema.type === type).map((schema) => schema.const);
    if (values.length === 1) return { type, const: values[0] };
    return type === "boolean" ? { type } : { type, enum: values };
  });
  return [...enums, ...schemas.filter((schema) => !("const" in schema)).map((schema) => ({ ...schema }))];
}
