import type { Schema } from "./api.ts";
import { byId, element } from "./dom.ts";

type Control = HTMLInputElement | HTMLSelectElement;

const membersOf = (schema: Schema): Schema[] => schema.anyOf?.flatMap(membersOf) ?? [schema];

const wordsOf = (schema: Schema): string[] =>
  membersOf(schema).flatMap((member) => (member.type === "boolean" ? ["true", "false"] : (member.const ?? [])));

const isClosed = (member: Schema): boolean => member.const !== undefined || member.type === "boolean";

function allows(schema: Schema, value: string): boolean {
  const patterns = membersOf(schema)
    .filter((member) => !isClosed(member))
    .map(({ type, pattern }) => new RegExp(type === "integer" ? "^\\d+$" : (pattern ?? "^[\\w-]+$")));
  return wordsOf(schema).includes(value) || patterns.some((pattern) => pattern.test(value));
}

/** The options of the grammar in use, and a control for each. One that is left at its default is not sent. */
export class Options {
  readonly #form = byId("options");
  readonly #changed: () => void;
  #schemas = new Map<string, Schema>();
  chosen = new URLSearchParams();

  constructor(changed: () => void) {
    this.#changed = changed;
    this.#form.addEventListener("input", ({ target }) => {
      const { name, value } = target as Control;
      this.#set(name, value.trim());
      changed();
    });
  }

  /** Controls that are already there stay, since one of them may be in use. */
  offer(properties: Record<string, Schema>): void {
    const schemas = Object.entries(properties);
    if (JSON.stringify(schemas) !== JSON.stringify([...this.#schemas])) {
      this.#schemas = new Map(schemas);
      const help = element("p", { className: "help", ariaHidden: "true" }, "Select an option to see what it does.");
      const fields = schemas.map(([name, schema]) => fieldFor(name, schema, help));
      this.#form.replaceChildren(...fields, ...(fields.length > 0 ? [help] : []));
    }
    for (const control of this.#form.querySelectorAll<Control>("input, select")) {
      const value = this.chosen.get(control.name) ?? "";
      if (control.value.trim() !== value) control.value = value;
      control.classList.toggle("chosen", value !== "");
    }
  }

  allows(name: string, value: string): boolean {
    const schema = this.#schemas.get(name);
    return schema !== undefined && allows(schema, value);
  }

  isDefault(name: string, value: unknown): boolean {
    return String(value) === String(this.#schemas.get(name)?.default);
  }

  apply(settings: [name: string, value: string][]): void {
    for (const [name, value] of settings) this.#set(name, value);
    this.#changed();
  }

  #set(name: string, value: string): void {
    const schema = this.#schemas.get(name) as Schema;
    // A list has no entry for its default, other than the empty one.
    const isUsual = membersOf(schema).every(isClosed) && this.isDefault(name, value);
    if (value === "" || isUsual) this.chosen.delete(name);
    else this.chosen.set(name, value);
    this.offer(Object.fromEntries(this.#schemas));
  }
}

function fieldFor(name: string, schema: Schema, help: HTMLElement): HTMLElement {
  const [control, suggestions] = controlFor(name, schema);
  Object.assign(control, { id: `option-${name}`, name, title: schema.description ?? "" });
  control.addEventListener("focus", () => help.replaceChildren(`${name}: ${control.title}`));
  return element("div", {}, element("label", { htmlFor: control.id }, name), control, suggestions);
}

/** The empty value stands for the default. */
function controlFor(name: string, schema: Schema): [Control, HTMLDataListElement?] {
  const usual = String(schema.default ?? "");
  const others = [...wordsOf(schema), ...(schema.examples ?? [])].filter((word) => word !== usual);
  const entries = [...new Set(others)].map((word) => new Option(word));
  if (membersOf(schema).every(isClosed)) return [element("select", {}, new Option(usual || "not set", ""), ...entries)];
  const input = element("input", { placeholder: usual || "not set", autocapitalize: "off", spellcheck: false });
  if (schema.type === "integer") input.inputMode = "numeric";
  if (entries.length === 0) return [input];
  const list = element("datalist", { id: `examples-${name}` }, ...entries);
  input.setAttribute("list", list.id);
  return [input, list];
}
