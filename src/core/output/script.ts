import type { Shape } from "../grammar/shape.ts";
import { type Spread, type Template, uses } from "../grammar/template.ts";
import { joined } from "./fill-template.ts";
import { stringify } from "./stringify.ts";

/** How a value is written: whole, as the inside of a string, or as the items of a list with a comma after each. */
export const FORMS = ["value", "text", "items"] as const;
export type Form = (typeof FORMS)[number];

/** One instruction for writing a template as JSON. A string stands for itself. */
export type Instruction =
  | string
  | { readonly kind: "capture"; readonly index: number; readonly form: Form }
  | { readonly kind: "previous"; readonly form: Form }
  /** The matched text, as the inside of a string. */
  | { readonly kind: "matched"; readonly end: number }
  | { readonly kind: "dropComma" };

/** Whether the JSON of such a capture can be written only by building its value first. */
export function isComputed(shape: Shape): boolean {
  if (shape.kind === "fold") return shape.steps.some((step) => uses(step, "call") || uses(step, "matched"));
  return shape.kind === "position" || ("template" in shape && uses(shape.template, "call"));
}

/** Whether writing such a capture opens a level of a tree. */
export const isLevel = (shape: Shape, form: Form): boolean =>
  form === "value" && "template" in shape && (shape.template.kind === "object" || shape.template.kind === "list");

export function jsonOf(value: unknown, form: Form): string {
  if (form === "value") return stringify(value);
  if (form === "text") return stringify(joined(value)).slice(1, -1);
  return Array.isArray(value) && value.length > 0 ? `${stringify(value).slice(1, -1)},` : "";
}

/** What both JSON writers do for a template that is not computed. Neighbouring strings are made one. */
export function scriptOf(template: Template, form: Form): Instruction[] {
  const script: Instruction[] = [];
  for (const next of instructions(template, form))
    if (typeof next === "string" && typeof script.at(-1) === "string") script[script.length - 1] += next;
    else script.push(next);
  return script;
}

const quoted = (inside: Instruction[], form: Form): Instruction[] => (form === "text" ? inside : ['"', ...inside, '"']);

function instructions(template: Template, form: Form): Instruction[] {
  switch (template.kind) {
    case "fixed":
      return [jsonOf(template.value, form)];
    case "capture":
    case "previous":
      return [{ ...template, form }];
    case "matched":
      return quoted([template], form);
    case "join":
      return quoted(instructions(template.of, "text"), form);
    case "object": {
      const members = template.fields.flatMap(({ key, value }, index) => [
        `${index > 0 ? "," : ""}${stringify(key)}:`,
        ...instructions(value, "value"),
      ]);
      return ["{", ...members, "}"];
    }
    case "list": {
      const items = template.items.flatMap((item) => itemInstructions(item, form));
      if (form !== "value") return items;
      const endsInComma = template.items.at(-1)?.kind !== "spread";
      return endsInComma ? ["[", ...items.slice(0, -1), "]"] : ["[", ...items, { kind: "dropComma" }, "]"];
    }
    case "call":
      throw new TypeError("a computed template has no script");
  }
}

function itemInstructions(item: Template | Spread, form: Form): Instruction[] {
  if (form === "text") return instructions(item.kind === "spread" ? item.of : item, form);
  return item.kind === "spread" ? instructions(item.of, "items") : [...instructions(item, "value"), ","];
}
