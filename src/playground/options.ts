import type { Schema } from "./api.ts";
import { byId, element } from "./dom.ts";

type Control = HTMLInputElement | HTMLSelectElement;

const form = byId("options");

/** A control for each option of the schema, set as in `query`. */
export function showOptions(properties: Record<string, Schema>, query: URLSearchParams): void {
  const help = element("p", { className: "help", ariaHidden: "true" });
  const fields = Object.entries(properties).map(([name, schema]) => {
    const [control, suggestions] = controlFor(name, schema);
    Object.assign(control, { id: `option-${name}`, name, title: schema.description ?? "" });
    control.value = query.get(name) ?? "";
    control.addEventListener("focus", () => help.replaceChildren(`${name}: ${control.title}`));
    return element("div", {}, element("label", { htmlFor: control.id }, name), control, suggestions);
  });
  help.append("Select an option to see what it does.");
  form.replaceChildren(...fields, ...(fields.length > 0 ? [help] : []));
}

/** The empty value stands for the default, which is not sent. */
function controlFor(name: string, schema: Schema): [Control, HTMLDataListElement?] {
  const usual = String(schema.default ?? "");
  const words = schema.type === "boolean" ? ["true", "false"] : (schema.anyOf ?? []).map((each) => each.const);
  if (words.length > 0 && words.every((word) => word !== undefined)) {
    const others = words.filter((word) => word !== usual).map((word) => new Option(word));
    return [element("select", {}, new Option(usual, ""), ...others)];
  }
  const input = element("input", { placeholder: usual || "not set", autocapitalize: "off", spellcheck: false });
  if (schema.type === "integer") input.inputMode = "numeric";
  if (!schema.examples) return [input];
  const list = element("datalist", { id: `examples-${name}` }, ...schema.examples.map((word) => new Option(word)));
  input.setAttribute("list", list.id);
  return [input, list];
}

export function chosenOptions(): URLSearchParams {
  const controls = [...form.querySelectorAll<Control>("input, select")];
  return new URLSearchParams(controls.map(({ name, value }) => [name, value.trim()]).filter(([, value]) => value));
}
