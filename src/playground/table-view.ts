// A table's good rows, with each rejected one where it stood in the file.
import type { Reject } from "./api.ts";
import { clip, element } from "./dom.ts";
import { reasonsView, recordText, type Target } from "./findings.ts";
import { kindOf } from "./json-view.ts";
import type { Outcome } from "./outcome.ts";
import { cellFinder } from "./rejected-cells.ts";
import type { Table } from "./table-tokens.ts";

const MAX_COLUMNS = 40;
const MAX_CELL_LENGTH = 200;
/** A longer cell wraps, in the width that the other columns leave. */
const SHORT_CELL_LENGTH = 20;

const textOf = (json: string): string => (json[0] === '"' ? JSON.parse(json) : json);
const rowOf = ({ errors }: Reject): number | undefined => errors.find(({ row }) => row !== undefined)?.row;

function cell(tag: "td" | "th", text: string, className = ""): HTMLTableCellElement {
  const shown = clip(text, MAX_CELL_LENGTH);
  const content = text.length > SHORT_CELL_LENGTH ? element("div", { className: "long", title: shown }, shown) : shown;
  return element(tag, tag === "th" ? { className, scope: "col" } : { className }, content);
}

/** `head` is the start of the file. */
export function tableView(
  table: Table,
  { rejects, meta }: Outcome,
  head: string,
  target: Target,
): { view: HTMLElement; cut: boolean } {
  const columns = table.columns.map(textOf);
  const width = Math.min(columns.length, MAX_COLUMNS);
  const cellsOf = cellFinder(columns, head, meta?.options ?? {});
  const isNumeric = (column: number): boolean => table.rows.some((row) => kindOf(row[column]) === "number");
  const sides = columns.slice(0, width).map((_, column) => (isNumeric(column) ? "right" : ""));

  const row = (className: string, number: number | string, cells: HTMLElement[]): HTMLElement =>
    element("tr", { className }, element("th", { scope: "row" }, String(number)), ...cells);
  const across = (content: Node | string): HTMLElement[] => [element("td", { colSpan: width }, content)];
  const goodRow = (cells: string[], number: number): HTMLElement =>
    row(
      "",
      number,
      sides.map((side, column) => cell("td", textOf(cells[column]), `${kindOf(cells[column])} ${side}`)),
    );
  const badRows = (reject: Reject): HTMLElement[] => {
    const found = cellsOf(reject);
    const cells =
      found &&
      sides.map((side, column) => {
        const made = cell("td", found[column].text, side);
        if (found[column].bad) made.replaceChildren(element("mark", {}, ...made.childNodes));
        return made;
      });
    const whole = (): HTMLElement[] => across(element("div", { className: "record" }, recordText(reject)));
    return [
      row("error rejected", rowOf(reject) ?? "", cells ?? whole()),
      row("error why", "", across(reasonsView(reject, target))),
    ];
  };

  const waiting = [...(rejects?.first ?? [])];
  const allRejectsHere = waiting.length >= (meta?.rejected ?? 0);
  const body: HTMLElement[] = [];
  let [number, good] = [1, 0];
  // Past the last reject that is at hand, the number of a good row would be a guess.
  for (; good < table.rows.length && (allRejectsHere || waiting.length > 0); number++) {
    const isRejected = waiting.length > 0 && (rowOf(waiting[0]) ?? Infinity) <= number;
    body.push(...(isRejected ? badRows(waiting.shift() as Reject) : [goodRow(table.rows[good++], number)]));
  }
  const cut = table.cut || good < table.rows.length;
  if (cut && waiting.length > 0) body.push(row("gap", "", across("Further on, only the rejected rows are shown.")));
  body.push(...waiting.flatMap(badRows));

  const corner = element("th", { scope: "col", ariaLabel: "Row" }, "#");
  const names = element("tr", {}, corner, ...sides.map((side, column) => cell("th", columns[column], side)));
  const view = element("table", {}, element("thead", {}, names), element("tbody", {}, ...body));
  return { view, cut: cut || columns.length > width };
}
