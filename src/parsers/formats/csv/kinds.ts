// A rough idea of what a cell holds. It is only ever evidence for a warning or a hint, and never changes a value.

const KINDS = {
  empty: /^ *$/,
  date: /^ *(\d{4}-\d\d-\d\d([ T][\d:.]+\S*)?|\d\d?[./-]\d\d?[./-]\d\d(\d\d)?) *$/,
  number: /^ *[-+]?[$€£]?\d[\d.,]*(e[-+]?\d+)? ?[%€]? *$/i,
  email: /^[^\s@]+@[^\s@.]+\.[^\s@]+$/,
};

export type Kind = keyof typeof KINDS | "text";

const NAMES = Object.keys(KINDS) as (keyof typeof KINDS)[];

/** Longer cells are text, which keeps the cost of the patterns constant. */
const LONGEST = 64;

export const kindOf = (cell: string): Kind =>
  (cell.length <= LONGEST && NAMES.find((name) => KINDS[name].test(cell))) || "text";

/** The kind that all the filled cells of a column share, or else text. */
export function kindOfColumn(rows: readonly string[][], column: number): Kind {
  let shared: Kind = "empty";
  for (const cells of rows) {
    const kind = kindOf(cells[column] ?? "");
    if (shared === "empty") shared = kind;
    if (shared === "text" || (kind !== shared && kind !== "empty")) return "text";
  }
  return shared;
}

export const looksLikeNames = (cells: readonly string[]): boolean =>
  cells.length > 0 && cells.every((cell, column) => kindOf(cell) === "text" || (column === 0 && cell === ""));
