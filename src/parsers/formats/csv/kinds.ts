// A rough idea of what a cell holds. It is only ever evidence for a warning or a hint, and never changes a value.

const KINDS = {
  empty: /^ *$/,
  date: /^ *(\d{4}[/-]\d\d[/-]\d\d|\d\d?[./-]\d\d?[./-]\d\d(\d\d)?)([ T]\d\d?:[\d:.]+\S*( [AP]M)?)? *$/,
  time: /^ *\d\d?:\d\d(:[\d.]+)?( ?[AP]M)? *$/i,
  number: /^ *[-+]?[$€£]?\.?\d([\d.,]|[ \u00a0\u202f']\d{3})*(e[-+]?\d+)? ?[%€]? *$/i,
  email: /^[^\s@]+@[^\s@.]+\.[^\s@]+$/,
  address: /^https?:\/\/\S+$/,
  identifier: /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12,}$/i,
  truth: /^(true|false)$/i,
};

export type Kind = keyof typeof KINDS | "text";

const NAMES = Object.keys(KINDS) as (keyof typeof KINDS)[];

/** Longer cells are text, which keeps the cost of the patterns constant. */
const LONGEST = 64;

export const kindOf = (cell: string): Kind =>
  (cell.length <= LONGEST && NAMES.find((name) => KINDS[name].test(cell))) || "text";

/** What stands for no value, in a column of any kind. */
export const isMissing = (cell: string): boolean => /^(NA|N\/A|NaN|null|None|\\N|[-?])$/i.test(cell);

/** The kind that all the cells with a value in a column share, or else text. */
export function kindOfColumn(rows: readonly string[][], column: number): Kind {
  let shared: Kind = "empty";
  for (const cells of rows) {
    const cell = cells[column] ?? "";
    const kind = isMissing(cell) ? "empty" : kindOf(cell);
    if (shared === "empty") shared = kind;
    if (shared === "text" || (kind !== shared && kind !== "empty")) return "text";
  }
  return shared;
}

export const looksLikeNames = (cells: readonly string[]): boolean =>
  cells.length > 0 && cells.every((cell, column) => kindOf(cell) === "text" || (column === 0 && cell === ""));
