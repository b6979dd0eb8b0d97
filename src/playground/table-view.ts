import { clip, element } from "./dom.ts";
import { kindOf, opens } from "./json-view.ts";

const MAX_ROWS = 200;
const MAX_COLUMNS = 40;
const MAX_CELL_LENGTH = 200;

/** A table, if the tokens are `{ columns, rows }` with flat rows that match the columns. The last row may be partial. */
export function tableView(tokens: string[]): { view: HTMLElement; cut: boolean } | undefined {
  let at = 0;
  const take = (...wanted: string[]): boolean => {
    const found = wanted.every((token, index) => tokens[at + index] === token);
    if (found) at += wanted.length;
    return found;
  };
  /** The scalars of a list, or of an object with exactly these keys. */
  const cells = (keys: string[]): string[] | undefined => {
    const keyed = take("{");
    if (!keyed && !take("[")) return undefined;
    const found: string[] = [];
    do {
      if ((keyed && !take(keys[found.length], ":")) || opens(tokens[at]) || tokens[at] === "]") return undefined;
      found.push(tokens[at++]);
    } while (take(","));
    return take(keyed ? "}" : "]") ? found : undefined;
  };

  const columns = take("{", '"columns"', ":") && cells([]);
  if (!columns || !take(",", '"rows"', ":", "[")) return undefined;
  const rows: string[][] = [];
  for (; rows.length < MAX_ROWS && tokens[at] !== "]"; take(",")) {
    const row = cells(columns);
    if (row?.length === columns.length) rows.push(row);
    else if (at < tokens.length - 1) return undefined;
    else break;
  }
  const ended = take("]");
  if (ended && tokens[at] === ",") return undefined;
  return { view: render(columns, rows), cut: !ended || columns.length > MAX_COLUMNS };
}

function render(columns: string[], rows: string[][]): HTMLElement {
  const text = (token: string): string => clip(token[0] === '"' ? JSON.parse(token) : token, MAX_CELL_LENGTH);
  const head = columns.slice(0, MAX_COLUMNS).map((name) => element("th", { scope: "col" }, text(name)));
  const body = rows.map((row, index) => {
    const cells = row.slice(0, MAX_COLUMNS).map((cell) => element("td", { className: kindOf(cell) }, text(cell)));
    return element("tr", {}, element("th", { scope: "row" }, String(index + 1)), ...cells);
  });
  const corner = element("th", { scope: "col", ariaLabel: "Row" }, "#");
  return element("table", {}, element("thead", {}, element("tr", {}, corner, ...head)), element("tbody", {}, ...body));
}
