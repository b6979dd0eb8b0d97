/** A value made of the captures inside a node, in any order. Each capture may be used at most once. */
export type Template =
  | { readonly kind: "fixed"; readonly value: unknown }
  | { readonly kind: "capture"; readonly index: number }
  /** In a step of a fold, the value so far. */
  | { readonly kind: "previous" }
  /** The text from the start of the match, or of the fold, to the `position` that is captured at index `end`. */
  | { readonly kind: "matched"; readonly end: number }
  | { readonly kind: "list"; readonly items: readonly (Template | Spread)[] }
  | { readonly kind: "object"; readonly fields: readonly Field[] }
  /** The texts in a list, and in the lists inside it, one after another. `null` adds nothing. */
  | { readonly kind: "join"; readonly of: Template }
  | Call;

/** The items of a list, in place of the list. */
export interface Spread {
  readonly kind: "spread";
  readonly of: Template;
}

export interface Field {
  readonly key: string;
  readonly value: Template;
}

/** A value that JavaScript computes, once the whole parse has succeeded. It may refuse the input by throwing `Abort`. */
export interface Call {
  readonly kind: "call";
  readonly of: Template;
  /** `start` is the offset at which the match, or the fold, begins. */
  readonly apply: (value: unknown, start: number) => unknown;
  /** A JSON Schema of the result, if it is known. */
  readonly schema?: object;
  /** It is there to refuse values, so a grammar that drops its value, and would never run it, is refused. */
  readonly check?: true;
  /** It runs code from a grammar file, which the certificate must disclose. It must be a whole template. */
  readonly trusted?: true;
}

export function innerTemplates(template: Template | Spread): readonly (Template | Spread)[] {
  if (template.kind === "list") return template.items;
  if (template.kind === "object") return template.fields.map(({ value }) => value);
  return "of" in template ? [template.of] : [];
}

export const uses = (template: Template | Spread, kind: Template["kind"]): boolean =>
  template.kind === kind || innerTemplates(template).some((inner) => uses(inner, kind));
