import { jsonNumberOf, Numeral } from "./numeral.ts";

interface Open {
  readonly container: object;
  readonly keys: readonly string[] | undefined;
  readonly items: readonly unknown[];
  written: number;
}

/**
 * A parsed value as JSON, however deep, with each `Numeral`'s own digits. The input decides what a number is, so none
 * is refused: one that is no decimal, such as `0x1F` or `NaN`, becomes a string. `undefined` becomes `null`, and
 * whatever else JSON cannot hold is a `TypeError`.
 *
 * @example stringify([new Numeral("4.0")]) // "[4.0]"
 */
export function stringify(root: unknown): string {
  const path: Open[] = [];
  const ancestors = new Set<object>();
  let json = "";
  const begin = (value: unknown): void => {
    if (!isContainer(value)) {
      json += scalar(value);
      return;
    }
    if (ancestors.has(value)) throw new TypeError("a value that contains itself has no JSON");
    ancestors.add(value);
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    path.push({ container: value, keys, items: Array.isArray(value) ? value : Object.values(value), written: 0 });
    json += keys ? "{" : "[";
  };

  begin(root);
  for (let open = path.at(-1); open; open = path.at(-1)) {
    if (open.written < open.items.length) {
      if (open.written > 0) json += ",";
      if (open.keys) json += `${JSON.stringify(open.keys[open.written])}:`;
      begin(open.items[open.written++]);
    } else {
      json += open.keys ? "}" : "]";
      ancestors.delete(open.container);
      path.pop();
    }
  }
  return json;
}

function isContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function scalar(value: unknown): string {
  if (value === undefined || value === null) return "null";
  if (typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  if (typeof value === "number" || typeof value === "bigint" || value instanceof Numeral)
    return jsonNumberOf(String(value)) ?? JSON.stringify(String(value));
  throw new TypeError(`${Object.prototype.toString.call(value)} has no JSON`);
}
