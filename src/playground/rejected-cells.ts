// A rejected row comes back as text. To show it under the columns, it is split here, for display only. The service has
// the last word: unless each error lies in the cell of the column that it names, the row is shown as text.
import type { Meta, Position, Reject } from "./api.ts";
import { indexOf } from "./positions.ts";

const SIGNS: Record<string, string> = {
  comma: ",",
  semicolon: ";",
  tab: "\t",
  pipe: "|",
  space: " ",
  double: '"',
  single: "'",
  none: "",
};

/** The header is looked for in this many lines. */
const HEAD_LINES = 100;

interface Span {
  text: string;
  start: number;
  end: number;
}

export interface RejectedCell {
  text: string;
  bad: boolean;
}

function split(row: string, options: Meta["options"]): Span[] {
  const [delimiter, quote] = [options.delimiter, options.quote ?? "double"].map(
    (name) => SIGNS[`${name}`] ?? `${name}`,
  );
  const spans: Span[] = [];
  for (let at = 0, start = 0, quoted = false; at <= row.length; at++) {
    if (row[at] === quote && row[start] === quote) quoted = !quoted;
    if (at < row.length && (quoted || row[at] !== delimiter)) continue;
    const text = row.slice(start, at);
    spans.push({ text: text[0] === quote ? text.slice(1, -1).replaceAll(quote + quote, quote) : text, start, end: at });
    start = at + 1;
  }
  return spans;
}

const loosely = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** Where each column is in the file, or -1. A file may have them in any order. */
function placesOf(columns: string[], head: string, options: Meta["options"]): number[] {
  const found = (places: number[]): number => places.filter((place) => place >= 0).length;
  const [best] = head
    .split(/\r\n?|\n/, HEAD_LINES)
    .map((line) => split(line, options).map(({ text }) => loosely(text)))
    .map((names) => columns.map((column) => names.indexOf(loosely(column))))
    .sort((a, b) => found(b) - found(a));
  return options.header === false || found(best) === 0 ? columns.map((_, index) => index) : best;
}

/** Gives a function from a reject to its cells, in the order of `columns`. `head` is the start of the file. */
export function cellFinder(
  columns: string[],
  head: string,
  options: Meta["options"],
): (reject: Reject) => RejectedCell[] | undefined {
  const places = placesOf(columns, head, options);
  return ({ line, text, errors }) => {
    const spans = split(text, options);
    const spanOf = (column: string | undefined): Span | undefined => spans[places[columns.indexOf(column as string)]];
    const agrees = errors.every((error) => {
      const [span, at] = [spanOf(error.field), indexOf(text, error as Position, { line, column: 1 })];
      return span !== undefined && span.start <= at && at <= span.end;
    });
    if (!agrees) return undefined;
    return columns.map((column) => ({
      text: spanOf(column)?.text ?? "",
      bad: errors.some(({ field }) => field === column),
    }));
  };
}
