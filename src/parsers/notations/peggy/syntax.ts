// The syntax tree of a grammar file. Every `start` and `end` is a byte offset into its source.

export interface Syntax {
  /** Imports and initializers. */
  readonly preamble: readonly Unsupported[];
  readonly rules: readonly Rule[];
}

export interface Rule {
  readonly start: number;
  readonly name: string;
  readonly displayName: string | null;
  readonly alternatives: readonly Sequence[];
}

export interface Sequence {
  readonly elements: readonly Element[];
  readonly action: Unsupported | null;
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
  readonly feature: "action" | "predicate" | "initializer" | "import" | "bound" | "shorthand";
}
