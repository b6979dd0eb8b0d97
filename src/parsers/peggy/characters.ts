import {
  Abort,
  type CharSet,
  captured,
  charsOf,
  constantOf,
  EMPTY,
  invert,
  type Node,
  propertySet,
  quote,
  SURROGATES,
  span,
  string,
  union,
  without,
} from "../../core/index.ts";
import { shorten } from "../shorten.ts";
import type { Findings } from "./findings.ts";
import { type Folding, foldings } from "./letter-case.ts";
import type { CharacterClass, Literal, Member } from "./syntax.ts";

/** The first use of a property scans all of Unicode. */
const MAX_PROPERTIES = 64;
/** Ranges in all the distinct classes together. A few bytes, such as `\p{L}`, stand for hundreds. */
const MAX_RANGES = 500_000;
/** Ignoring case looks at every letter that has one, which costs as much as this many ranges. */
const FOLDING_RANGES = 200;

const HALF_A_PAIR = "a character is a code point, never half of a surrogate pair: write it whole, as in \\u{1F600}";

const pointOf = (character: string): number => character.codePointAt(0) as number;
const textOf = (item: Node): Node => captured({ kind: "text" }, item);

/** Lowers the literals and classes of one file. Those that are spelled alike share a set. */
export class Characters {
  readonly #findings: Findings;
  readonly #sets = new Map<string, CharSet>();
  readonly #properties = new Set<string>();
  #ranges = 0;

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  any(): Node {
    return textOf({ kind: "set", set: this.#shared(".", () => invert([])) });
  }

  literal({ text, ignoreCase, start }: Literal): Node {
    if (text === "") return constantOf("", EMPTY);
    if (!text.isWellFormed()) this.#findings.add("unsupported", start, HALF_A_PAIR);
    if (!ignoreCase) return string(text.toWellFormed()).node;
    const items = Array.from(text, (letter): Node => {
      const set = this.#shared(`"${letter}`, () => this.#fold(charsOf(letter), foldings.literal, start));
      return { kind: "set", set };
    });
    // Like any literal, it fails at its start.
    return textOf({ kind: "label", name: quote(text), opaque: true, item: { kind: "seq", items } });
  }

  class(syntax: CharacterClass): Node {
    const { start, negated, members, flags } = syntax;
    if (new Set(flags).size < flags.length) this.#findings.add("syntax", start, "this class has a flag twice");
    const parts = new Set(members.map((member) => this.#member(member)));
    const spelling = JSON.stringify([negated, flags, members.map((member) => ({ ...member, start: 0 }))]);
    const set = this.#shared(spelling, () => {
      for (const part of parts) this.#spend(part.length / 2, start);
      const listed = union([...parts]);
      const folding = flags.includes("u") || members.some(needsUnicode) ? foldings.unicodeClass : foldings.class;
      const matched = flags.includes("i") ? this.#fold(listed, folding, start) : listed;
      return negated ? invert(matched) : matched;
    });
    if (set.length === 2 && without(set, SURROGATES).length === 0)
      this.#findings.add("unsupported", start, HALF_A_PAIR);
    return textOf({ kind: "set", set });
  }

  #member(member: Member): CharSet {
    const { start } = member;
    if ("first" in member) {
      const { first } = member;
      const last = member.last ?? first;
      if (pointOf(first) <= pointOf(last)) return span(pointOf(first), pointOf(last));
      const message = `the range from ${quote(first)} to ${quote(last)} runs backwards; to match "-", put it last`;
      this.#findings.add("syntax", start, message);
      return [];
    }
    const { property, negated } = member;
    const set = propertySet(property);
    if (!set) {
      const message = `${quote(shorten(property))} is not a Unicode property, such as L, Nd or Script=Greek`;
      this.#findings.add("syntax", start, message);
      return [];
    }
    if (this.#properties.add(property).size > MAX_PROPERTIES)
      throw new Abort("too_costly", `the grammar names more than ${MAX_PROPERTIES} Unicode properties`, start);
    return negated ? this.#shared(`\\P${property}`, () => invert(set)) : set;
  }

  #fold(set: CharSet, folding: Folding, offset: number): CharSet {
    this.#spend(FOLDING_RANGES, offset);
    return folding(set);
  }

  #spend(ranges: number, offset: number): void {
    this.#ranges += ranges;
    if (this.#ranges > MAX_RANGES)
      throw new Abort("too_costly", "the grammar has too many different large or case-insensitive classes", offset);
  }

  #shared(spelling: string, make: () => CharSet): CharSet {
    if (!this.#sets.has(spelling)) this.#sets.set(spelling, make());
    return this.#sets.get(spelling) as CharSet;
  }
}

const needsUnicode = (member: Member): boolean => "property" in member || (member.last ?? member.first).length > 1;
