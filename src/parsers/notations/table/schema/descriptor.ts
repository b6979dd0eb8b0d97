import {
  anyOf,
  between,
  char,
  choice,
  type Fault,
  label,
  lexeme,
  lookahead,
  map,
  Numeral,
  notFollowedBy,
  position,
  preceded,
  quote,
  readValue,
  recognize,
  rules,
  sepBy,
  seq,
  stringify,
  terminated,
  whiteSpace,
} from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { structured } from "../../../formats/json/grammar.ts";

/** JSON in which every value knows where it begins. */
interface Located {
  readonly offset: number;
  readonly value: null | boolean | string | Numeral | Located[] | { members: [key: Located, value: Located][] };
}

const sign = (text: string) => lexeme(char(text));
const scalar = preceded(notFollowedBy(anyOf("{[")), structured.strict);
const located = (offset: number, value: unknown): Located => ({ offset, value }) as Located;
const key = map(seq(position, label("a quoted key", preceded(lookahead(char('"')), scalar))), (pair) =>
  located(...pair),
);

const { value } = rules<{ value: Located }>({
  value: (r) => {
    const member = seq(terminated(key, sign(":")), r.value);
    const object = map(between(sign("{"), sepBy(member, sign(",")), sign("}")), (members) => ({ members }));
    const array = between(sign("["), sepBy(r.value, sign(",")), sign("]"));
    const any = label("a value", choice(object, array, preceded(lookahead(anyOf('"-0123456789tfn')), scalar)));
    return map(seq(position, any), (pair) => located(...pair)) as never;
  },
});
const document = preceded(lexeme(whiteSpace, seq()), value);

/** A schema nests a few levels, and a `jsonSchema` in it some more. */
const MAX_NESTING = 100;

/** What is wrong with a schema. Reading goes on after each finding, so that all are reported at once. */
export interface Findings {
  readonly faults: Fault[];
  readonly warnings: Fault[];
}

/** Reads a schema's JSON. A syntax error is added to the findings. */
export function readDescriptor(text: Uint8Array, findings: Findings): Descriptor | undefined {
  const result = recognize(document, text, { engine: "interpreted", maxDepth: MAX_NESTING });
  if (!result.ok) {
    findings.faults.push(result.fault);
    return undefined;
  }
  try {
    return new Descriptor(readValue(result.tape) as Located, "the schema", findings);
  } finally {
    result.tape.release();
  }
}

/** A value in a schema. Asked for as what it is not, it reports that at its own place and gives nothing. */
export class Descriptor {
  /** What messages call it. */
  readonly name: string;
  readonly #json: Located;
  readonly #findings: Findings;

  constructor(json: Located, name: string, findings: Findings) {
    this.#json = json;
    this.name = name;
    this.#findings = findings;
  }

  get offset(): number {
    return this.#json.offset;
  }

  get kind(): "null" | "boolean" | "string" | "number" | "array" | "object" {
    const { value } = this.#json;
    if (value === null) return "null";
    if (Array.isArray(value)) return "array";
    return value instanceof Numeral ? "number" : (typeof value as "boolean" | "string" | "object");
  }

  /** A string as it is, and anything else as JSON. */
  get text(): string {
    return typeof this.#json.value === "string" ? this.#json.value : toJson(this.#json);
  }

  get shown(): string {
    return this.kind === "string" ? quote(shorten(this.text)) : shorten(this.text);
  }

  refuse(why: string, code: "invalid_schema" | "unsupported" | "too_costly" = "invalid_schema"): undefined {
    this.#findings.faults.push({ code, message: `${this.name} ${why}`, offset: this.offset });
    return undefined;
  }

  warn(code: string, why: string): undefined {
    this.#findings.warnings.push({ code, message: `${this.name} ${why}`, offset: this.offset });
    return undefined;
  }

  mustBe(what: string): undefined {
    return this.refuse(`must be ${what}, not ${this.shown}`);
  }

  /** A member of an object. As in JavaScript the last of a name counts, and `null` is as good as none. */
  get(name: string): Descriptor | undefined {
    const { value } = this.#json;
    if (this.kind !== "object") return undefined;
    const found = (value as { members: Located[][] }).members.filter(([key]) => key.value === name);
    const last = found.at(-1)?.[1];
    const member = last && new Descriptor(last, name, this.#findings);
    if (found.length > 1) member?.warn("duplicate_key", "is given more than once, and only the last counts");
    return member?.kind === "null" ? undefined : member;
  }

  object(): this | undefined {
    return this.kind === "object" ? this : this.mustBe("an object");
  }

  items(): Descriptor[] {
    const { value } = this.#json;
    if (!Array.isArray(value)) return this.mustBe("an array") ?? [];
    return value.map((item) => new Descriptor(item, `an item of ${this.name}`, this.#findings));
  }

  /** The items of a list of values, each of which may be written as `{ value, label }`. */
  values(): Descriptor[] {
    return this.items().flatMap((item) =>
      item.kind === "object" ? (item.get("value") ?? item.refuse("has no value") ?? []) : item,
    );
  }

  string(): string | undefined {
    if (this.kind !== "string") return this.mustBe("a string");
    return this.text.isWellFormed() ? this.text : this.refuse("has half of a surrogate pair");
  }

  boolean(): boolean | undefined {
    return this.kind === "boolean" ? this.text === "true" : this.mustBe("true or false");
  }

  count(): number | undefined {
    return /^\d{1,15}(\.0+)?$/.test(this.text) ? Number(this.text) : this.mustBe("a whole number from 0 up");
  }

  oneOf<Word extends string>(words: readonly Word[]): Word | undefined {
    const word = words.find((one) => this.kind === "string" && one === this.text);
    return word ?? this.mustBe(words.join(", ").replace(/, (?=[^,]*$)/, " or "));
  }
}

function toJson({ value }: Located): string {
  if (Array.isArray(value)) return `[${value.map(toJson)}]`;
  if (value === null || typeof value !== "object" || value instanceof Numeral) return stringify(value);
  return `{${value.members.map((member) => member.map(toJson).join(":"))}}`;
}

/** Texts that cells are compared with. The standard asks for strings, but `-99` or `true` can only mean its own spelling. */
export const cellTextsOf = (items: readonly Descriptor[]): string[] =>
  items.flatMap((item) => (item.kind === "number" || item.kind === "boolean" ? item.text : (item.string() ?? [])));
