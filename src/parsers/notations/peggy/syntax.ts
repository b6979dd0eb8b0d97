import { encode } from "../../../core/index.ts";

// The syntax tree of a grammar file. Every `start` and `end` is a byte offset into its source.

export interface Syntax {
  /** Imports and initializers. */
  readonly preamble: readonly (Code | Unsupported)[];
  readonly rules: readonly Rule[];
}

export interface Rule {
  readonly start: number;
  readonly name: string;
  readonly displayName: string | null;
  readonly alternatives: readonly Sequence[];
  /** The alternatives that begin with the rule itself, once `withSteps` has taken them out of the others. */
  readonly steps: readonly Sequence[];
}

export interface Sequence {
  readonly elements: readonly Element[];
  readonly action: Code | null;
}

/** An action or an initializer. */
export interface Code {
  readonly type: "code";
  readonly start: number;
  /** With its braces. */
  readonly source: string;
}

/** All that can be written around one primary, as in `@name:$item+`. */
export interface Element {
  readonly start: number;
  readonly plucked: boolean;
  readonly label: string | null;
  readonly prefix: "$" | "&" | "!" | null;
  readonly primary: Primary;
  readonly suffix: "?" | Repetition | null;
  readonly end: number;
}

export interface Repetition {
  readonly start: number;
  readonly bounds: { readonly min: Bound; readonly max: Bound };
  readonly delimiter: readonly Sequence[] | null;
}

export type Bound = number | Unsupported;

export type Primary =
  | Literal
  | CharacterClass
  | { readonly type: "any"; readonly start: number }
  /** What is left of the second half of a surrogate pair, once the first has taken the whole character. */
  | { readonly type: "lowHalf"; readonly start: number }
  | { readonly type: "reference"; readonly start: number; readonly name: string }
  | { readonly type: "group"; readonly start: number; readonly alternatives: readonly Sequence[] }
  | Unsupported;

export interface Literal {
  readonly type: "literal";
  readonly start: number;
  readonly text: string;
  readonly ignoreCase: boolean;
}

export interface CharacterClass {
  readonly type: "class";
  readonly start: number;
  readonly negated: boolean;
  readonly members: readonly Member[];
  readonly flags: string;
}

export type Member =
  | { readonly start: number; readonly first: string; readonly last: string | null }
  | { readonly start: number; readonly negated: boolean; readonly property: string }
  | Unsupported;

/** Peggy's notation has it and ours does not. It is read all the same, so that every use is reported at once. */
export interface Unsupported {
  readonly type: "unsupported";
  readonly start: number;
  readonly feature: "predicate" | "import" | "bound" | "shorthand";
}

/** The choices directly inside an element: a group's and a delimiter's. */
export function choicesIn({ primary, suffix }: Element): (readonly Sequence[])[] {
  const delimiter = suffix !== "?" && suffix?.delimiter;
  return [...(primary.type === "group" ? [primary.alternatives] : []), ...(delimiter ? [delimiter] : [])];
}

/** Every choice in a rule, at any depth. A lone sequence is a choice of one. */
export function choicesOf({ alternatives, steps }: Rule): (readonly Sequence[])[] {
  const choices = [steps, alternatives];
  for (const choice of choices)
    for (const { elements } of choice) for (const element of elements) choices.push(...choicesIn(element));
  return choices;
}

export const elementsOf = (rule: Rule): Element[] =>
  choicesOf(rule).flatMap((choice) => choice.flatMap(({ elements }) => elements));

export const namesIn = (elements: readonly Element[]): string[] =>
  elements.flatMap(({ primary }) => (primary.type === "reference" ? [primary.name] : []));

/** The offset in the file of an index into a block's source. */
export const offsetIn = ({ start, source }: Code, index: number): number =>
  start + encode(source.slice(0, index)).length;

/** The alternatives of a group, or of the rule that is named, unless that is left-recursive. */
export function alternativesBehind(
  primary: Primary,
  rules: ReadonlyMap<string, Rule>,
): readonly Sequence[] | undefined {
  if (primary.type === "group") return primary.alternatives;
  const rule = primary.type === "reference" ? rules.get(primary.name) : undefined;
  return rule?.steps.length === 0 ? rule.alternatives : undefined;
}
