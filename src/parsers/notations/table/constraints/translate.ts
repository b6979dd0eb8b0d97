import {
  type CharSet,
  charsOf,
  has,
  invert,
  propertySet,
  span,
  spansOf,
  union,
  without,
} from "../../../../core/index.ts";

// The standard asks for XML Schema's patterns, and real schemas are written for Python or JavaScript.
// All three are read here, and come out as RE2's, in which every character is a set written in full.

/** Why a pattern is refused. */
export class Refusal extends Error {
  readonly code: "invalid_schema" | "unsupported" | "too_costly";

  constructor(why: string, code: Refusal["code"] = "invalid_schema") {
    super(why);
    this.code = code;
  }
}

/** A set of characters, or a piece of RE2's syntax around them. */
export type Token = CharSet | string;

const property = (name: string): CharSet => propertySet(name) as CharSet;
const DIGITS = span(0x30, 0x39);

/** Letters are those of every script, as in XML Schema and Python. Digits are those that a number can have. */
const CLASSES: Record<string, () => CharSet> = {
  d: () => DIGITS,
  w: () => union([property("L"), property("M"), property("N"), charsOf("_")]),
  s: () => property("White_Space"),
};
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", f: "\f", v: "\v", b: "\b", 0: "\0" };
const ANCHORS: Record<string, string> = { A: "^", Z: "$", z: "$", b: "\\b", B: "\\B" };

const NOT_LINEAR = "which cannot be matched in linear time";

// XML Schema's [a-z-[aeiou]]. Elsewhere a `[` in a class is a member.
const MEMBERS = String.raw`(?:[^[\]\\]|\\.)+`;
const SUBTRACTION = new RegExp(String.raw`-\[(?=${MEMBERS}\]\])`, "y");
const NESTED_SUBTRACTION = new RegExp(String.raw`-\[${MEMBERS}-\[${MEMBERS}\]\]`, "y");
const RANGE_DASH = new RegExp(String.raw`(?!${SUBTRACTION.source}|${NESTED_SUBTRACTION.source})-(?!\])`, "y");

class Reader {
  readonly #source: string;
  readonly #spend: (steps: number) => void;
  #at = 0;

  constructor(source: string, spend: (steps: number) => void) {
    this.#source = source;
    this.#spend = spend;
  }

  tokens(): Token[] {
    const tokens: Token[] = [];
    while (this.#at < this.#source.length) tokens.push(this.#token());
    return tokens;
  }

  /** Moves past a sticky expression, if it matches here. */
  #take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.#at;
    const found = expression.exec(this.#source);
    if (found) this.#at = expression.lastIndex;
    return found;
  }

  #token(): Token {
    if (this.#take(/\(\?<?[=!]/y))
      throw new Refusal(`looks ahead or behind, ${NOT_LINEAR}: list what is allowed instead`, "unsupported");
    if (this.#take(/\\[1-9k]|\(\?P=/y)) throw new Refusal(`refers back to a group, ${NOT_LINEAR}`, "unsupported");
    if (this.#take(/\((\?P?<\w+>|(?!\?))/y)) return "(?:";
    const syntax = this.#take(/\(\?[a-z-]*[:)]?|[).|*+?^$]|\{\d+(,\d*)?\}/y);
    if (syntax) return syntax[0];
    const upTo = this.#take(/\{,(\d+)\}/y);
    if (upTo) return `{0,${upTo[1]}}`;
    const anchor = this.#take(/\\([AZzbB])/y);
    if (anchor) return ANCHORS[anchor[1]];
    return this.#take(/\[/y) ? this.#class() : this.#character();
  }

  #class(): CharSet {
    const negated = this.#take(/\^/y);
    const members: CharSet[] = [];
    let removed: CharSet = [];
    while (members.length === 0 || !this.#take(/\]/y)) {
      if (members.length > 0 && this.#take(SUBTRACTION)) removed = this.#class();
      else if (members.length > 0 && this.#take(NESTED_SUBTRACTION))
        throw new Refusal("subtracts from a class that is subtracted itself: list what is allowed", "unsupported");
      else members.push(this.#range());
    }
    return without(negated ? invert(union(members)) : union(members), removed);
  }

  #range(): CharSet {
    if (this.#take(/\[:\^?[a-z]+:\]/y))
      throw new Refusal("has a POSIX class: write \\d, \\p{L} or a range", "unsupported");
    const first = this.#character();
    if (!isOne(first) || !this.#take(RANGE_DASH)) return first;
    const last = this.#character();
    // As in JavaScript, the dash of [+-\d] is a member.
    if (!isOne(last)) return union([first, charsOf("-"), last]);
    if (last[0] < first[0]) throw new Refusal("has a range that runs backwards");
    return span(first[0], last[0]);
  }

  #character(): CharSet {
    const plain = this.#take(/[^\\]|\\([^A-Za-z0-9])/uy);
    if (plain) return charsOf(plain[1] ?? plain[0]);
    const pair = this.#take(/\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
    if (pair) return charsOf(String.fromCharCode(Number.parseInt(pair[1], 16), Number.parseInt(pair[2], 16)));
    const code = this.#take(/\\(?:[ux]\{([\dA-Fa-f]{1,6})\}|x([\dA-Fa-f]{2})|u([\dA-Fa-f]{4})|U([\dA-Fa-f]{8}))/y);
    if (code) {
      const point = Number.parseInt(code.slice(1).join(""), 16);
      if (point > 0x10ffff) throw new Refusal(`has ${code[0]}, which is past the end of Unicode`);
      return span(point, point);
    }
    const set = this.#escape();
    this.#spend(100 * set.length);
    return set;
  }

  #escape(): CharSet {
    const named = this.#take(/\\([pP])(?:\{([\w=]+)\}|([A-Z]))/y);
    if (named) {
      // The first use of a property scans all of Unicode.
      this.#spend(100_000);
      const name = named[2] ?? named[3];
      const set = propertySet(name) ?? propertySet(`Script=${name}`);
      if (!set) throw new Refusal(`has ${named[0]}, which is not a Unicode category or script`, "unsupported");
      return named[1] === "P" ? invert(set) : set;
    }
    const letter = this.#take(/\\(.)/y)?.[1];
    if (letter === undefined) throw new Refusal("ends inside a class or an escape");
    if (Object.hasOwn(CONTROLS, letter)) return charsOf(CONTROLS[letter]);
    const set = CLASSES[letter.toLowerCase()]?.();
    if (!set) throw new Refusal(`has the unknown escape \\${letter}`, "unsupported");
    return letter === letter.toLowerCase() ? set : invert(set);
  }
}

const isOne = (set: CharSet): boolean => set.length === 2 && set[1] - set[0] === 1;

/** Throws a `Refusal`. */
export const tokensOf = (source: string, spend: (steps: number) => void): Token[] => new Reader(source, spend).tokens();

const inHex = (point: number): string => `\\x{${point.toString(16)}}`;

export function toRe2(token: Token): string {
  if (typeof token === "string") return token;
  if (token.length === 0) return "[^\\x00-\\x{10ffff}]";
  // To ignore letter case RE2 adds the other case to what is listed. So (?i)[^a] must list `a`, and not `A` and the rest.
  const rest = has(token, 0x10ffff) ? invert(token) : [];
  const ranges = spansOf(rest.length > 0 ? rest : token).map((range) => range.map(inHex).join("-"));
  return `[${rest.length > 0 ? "^" : ""}${ranges.join("")}]`;
}
