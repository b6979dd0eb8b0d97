import type { Fault } from "../diagnostics/diagnostic.ts";
import { nameSymbols, quote } from "../diagnostics/names.ts";
import type { Part } from "../verify/graph.ts";
import type { Input } from "./input.ts";

/** A part that failed: a test of the input, or a label that speaks for those inside it. */
export type Expectation = Part["node"];

/** A bracket that stands open. Two that were opened at one position are still two. */
export interface Bracket {
  readonly position: number;
}

export interface Note {
  readonly expected: Expectation;
  /** The innermost. */
  readonly bracket: Bracket | undefined;
}

/** A moment in the history of `Expectations`. */
export interface Mark {
  readonly furthest: number;
  readonly count: number;
}

/** Names in one message. `expected` has them all. */
const NAMED = 12;
/** Past this many entries, repeats are looked for. Attempts from every position can all fail at the same place. */
const FEW = 64;

/** What was expected at the furthest place where anything failed. */
export class Expectations {
  furthest = 0;
  /** How many of the entries below count. Lowering it takes back the latest. */
  count = 0;
  readonly #expected: Expectation[] = [];
  readonly #brackets: (Bracket | undefined)[] = [];
  readonly #indexes = new Map<Expectation, number>();

  note(position: number, expected: Expectation, bracket?: Bracket): void {
    if (position < this.furthest) return;
    if (position > this.furthest) {
      this.furthest = position;
      this.count = 0;
    }
    if (this.count > FEW) {
      const index = this.#indexes.get(expected) ?? this.count;
      if (index < this.count && this.#expected[index] === expected) return;
      this.#indexes.set(expected, this.count);
    }
    this.#expected[this.count] = expected;
    this.#brackets[this.count++] = bracket;
  }

  /** What has been noted since then, and still counts. */
  since(mark: Mark): Note[] {
    const notes: Note[] = [];
    for (let index = this.#countAt(mark); index < this.count; index++)
      notes.push({ expected: this.#expected[index], bracket: this.#brackets[index] });
    return notes;
  }

  /** Forgets what has been expected at `position` since then, and says whether anything was. */
  takeBack(mark: Mark, position: number): boolean {
    if (this.furthest !== position || this.count === this.#countAt(mark)) return false;
    this.count = this.#countAt(mark);
    return true;
  }

  #countAt({ furthest, count }: Mark): number {
    return furthest === this.furthest ? count : 0;
  }

  toFault(input: Input): Fault {
    const nodes = [...new Set(this.#expected.slice(0, this.count))];
    const expected = [...new Set(nodes.flatMap(namesOf))].sort();
    if (expected.length > NAMED) expected.sort((a, b) => rankOf(a) - rankOf(b));
    const openedAt = this.#brackets
      .slice(0, this.count)
      .reduce((last, each) => Math.max(last, each?.position ?? -1), -1);
    const found = input.foundAt(this.furthest);
    const what = found === null ? "end of input" : quote(input.shownAt(this.furthest, nodes));
    const message =
      nodes.find((node) => node.kind === "fail")?.message ??
      (expected.length > 0 ? `expected ${inWords(expected)}, found ${what}` : `unexpected ${what}`);
    const fault: Fault = { code: "syntax", message, offset: input.offsetOf(this.furthest), expected, found };
    return openedAt < 0 ? fault : { ...fault, openedAt: input.offsetOf(openedAt) };
  }
}

function namesOf(node: Expectation): string[] {
  if (node.kind === "set") return nameSymbols(node.set, node.lexer);
  if (node.kind === "literal") return [quote(node.text)];
  if (node.kind === "end") return ["end of input"];
  return node.kind === "label" && node.name !== undefined ? [node.name] : [];
}

/** When a message has no room for all: names, then keywords, then signs and sets, then blanks. */
function rankOf(name: string): number {
  const text = name.replace(/\\(u\{\w+\}|u\w{4}|[tnr])/g, " ");
  if (/^["[]\s+["\]]$/.test(text)) return 3;
  if (/^\p{L}/u.test(text)) return 0;
  return /^".*\p{L}/u.test(text) ? 1 : 2;
}

function inWords(names: readonly string[]): string {
  if (names.length > NAMED) return `${names.slice(0, NAMED - 1).join(", ")} or one of ${names.length - NAMED + 1} more`;
  return names.length === 1 ? names[0] : `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
}
