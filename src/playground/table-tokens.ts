import { closes, opens } from "./json-view.ts";

const MAX_ROWS = 200;

/** Each cell is its JSON. */
export interface Table {
  columns: string[];
  rows: string[][];
  /** Whether there are further rows. */
  cut: boolean;
}

/** A table, if the tokens are `{ columns, rows }` with rows that match the columns. The last row may be partial. */
export function tableIn(tokens: string[]): Table | undefined {
  let at = 0;
  const take = (...wanted: string[]): boolean => {
    const found = wanted.every((token, index) => tokens[at + index] === token);
    if (found) at += wanted.length;
    return found;
  };
  const value = (): string => {
    const start = at;
    for (let depth = 0; at < tokens.length && (at === start || depth > 0); at++)
      depth += Number(opens(tokens[at])) - Number(closes(tokens[at]));
    return tokens.slice(start, at).join("");
  };
  /** The items of a list, or the values of an object with exactly these keys. */
  const cells = (keys: string[]): string[] | undefined => {
    const keyed = take("{");
    if (!keyed && !take("[")) return undefined;
    const found: string[] = [];
    do {
      if ((keyed && !take(keys[found.length], ":")) || tokens[at] === "]") return undefined;
      found.push(value());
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
  return ended && tokens[at] === "," ? undefined : { columns, rows, cut: !ended };
}
