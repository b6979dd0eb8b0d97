import {
  type CharSet,
  captured,
  charsOf,
  invert,
  type Node,
  propertySet,
  quote,
  span,
  string,
  union,
} from "../../../core/index.ts";
import { shorten } from "../../document/shorten.ts";
import type { Findings } from "./findings.ts";
import { foldings } from "./letter-case.ts";
import type { Allowance } from "./limits.ts";
import type { CharacterClass, Literal, Member } from "./syntax.ts";

/** Ignoring case looks at every letter that has one, which costs as much as this many ranges. */
const FOLDING_RANGES = 200;

const HALF_A_PAIR = "a character is a code point, never half of a surrogate pair: write it whole, as in \\u{1F600}";

const pointOf = (character: string): number => character.codePointAt(0) as number;
const textOf = (item: Node): Node => captured({ kind: "text" }, item);

/** Lowers the literals and classes of one file. Those that are spelled alike share a node. */
export class Characters {
  readonly #findings: Findings;
  readonly #allowance: Allowance;
  readonly #nodes = new Map<string, Node>();
  readonly #properties = new Map<string, { positive: CharSet; negative: CharSet }>();

  constructor(findings: Findings, allowance: Allowance) {
    this.#findings = findings;
    this.#allowance = allowance;
  }

  any(): Node {
    return this.#shared(["any"], () => textOf({ kind: "set", set: invert([]) }));
  }

  literal({ text, ignoreCase, start }: Literal): Node {
    if (!text.isWellFormed()) this.#findings.add("unsupported", start, HALF_A_PAIR);
    return this.#shared(["literal", text, ignoreCase], () => {
      if (!ignoreCase || text === "") return string(text.toWellFormed()).node;
      const items = Array.from(text, (letter) =>
        this.#shared(["letter", letter], () => ({ kind: "set", set: foldings.literal(charsOf(letter)) })),
      );
      // Like any literal, it fails at its start.
      return textOf({ kind: "label", name: quote(text), opaque: true, item: { kind: "seq", items } });
    });
  }

  class({ start, negated, members, flags }: CharacterClass): Node {
    if (new Set(flags).size < flags.length) this.#findings.add("syntax", start, "this class has a flag twice");
    const half = members.find(isHalfAPair);
    if (half) this.#findings.add("unsupported", half.start, HALF_A_PAIR);
    const parts = new Set(members.map((member) => this.#member(member)));
    return this.#shared(["class", negated, flags, members.map((member) => ({ ...member, start: 0 }))], () => {
      const ignoreCase = flags.includes("i");
      const ranges = [...parts].reduce((sum, part) => sum + part.length / 2, ignoreCase ? FOLDING_RANGES : 0);
      this.#allowance.spend("ranges", ranges, start);

      const listed = union([...parts]);
      const fold = flags.includes("u") || members.some(needsUnicode) ? foldings.unicodeClass : foldings.class;
      const set = ignoreCase ? fold(listed) : listed;
      return textOf({ kind: "set", set: negated ? invert(set) : set });
    });
  }

  #member(member: Member): CharSet {
    if ("property" in member) return this.#property(member.property, member.negated, member.start);
    if ("feature" in member) {
      this.#findings.refuse(member);
      return [];
    }
    const { first, start } = member;
    const last = member.last ?? first;
    if (pointOf(first) <= pointOf(last)) return span(pointOf(first), pointOf(last));
    const message = `the range from ${quote(first)} to ${quote(last)} runs backwards; to match "-", put it last`;
    this.#findings.add("syntax", start, message);
    return [];
  }

  #property(name: string, negated: boolean, start: number): CharSet {
    const positive = propertySet(name);
    if (!positive) {
      const message = `${quote(shorten(name))} is not a Unicode property, such as L, Nd or Script=Greek`;
      this.#findings.add("syntax", start, message);
    } else if (!this.#properties.has(name)) {
      this.#allowance.spend("properties", 1, start);
      this.#properties.set(name, { positive, negative: invert(positive) });
    }
    return this.#properties.get(name)?.[negated ? "negative" : "positive"] ?? [];
  }

  #shared(spelling: readonly unknown[], make: () => Node): Node {
    const key = JSON.stringify(spelling);
    if (!this.#nodes.has(key)) this.#nodes.set(key, make());
    return this.#nodes.get(key) as Node;
  }
}

const needsUnicode = (member: Member): boolean => !("first" in member) || (member.last ?? member.first).length > 1;

const isHalfAPair = (member: Member): boolean =>
  "first" in member && !member.first.isWellFormed() && !member.last?.isWellFormed();
