import { decode, type Fault } from "../../../../core/index.ts";
import { MAX_REPORTS } from "../../../document/entry.ts";
import { shorten } from "../../../document/shorten.ts";
import type { Key } from "../constraints/keys.ts";
import type { TableOptions } from "../options.ts";
import type { Column } from "./column.ts";
import { type BadCell, hintForCell, hintForRow, LONGEST_HINTED } from "./hints.ts";
import { shown } from "./names.ts";
import type { ColumnSpelling } from "./spellings.ts";

/** A key that an earlier row has, on this line. */
export interface Repeat {
  readonly key: Key;
  readonly line: number;
}

type Place = BadCell["place"] & { readonly offset: number };

/** A row that was refused, with its columns as reading it has left them. */
export interface BadRow {
  readonly number: number;
  readonly columns: readonly Column[];
  readonly cellOf: (field: number) => Place;
  readonly repeats: readonly Repeat[];
  /** Cells with a value in a column that has no name. */
  readonly strays: readonly Place[];
  readonly spellings: readonly ColumnSpelling[];
  readonly options: TableOptions;
}

/** What a fault and its hint cost, in the interpreter's steps. */
const STEPS_A_FAULT = 500;

/** Enough of a cell for any message or hint, and enough to tell that it is too long for them. */
const beginningOf = ({ source, start, end }: Place): string =>
  decode(source.text, start, Math.min(end, start + 4 * LONGEST_HINTED + 4));

/** A row's faults, from left to right. */
export function explainRow(row: BadRow): Fault[] {
  const { columns, number } = row;
  const places = columns.map((_, at) => row.cellOf(at));
  const texts = places.map(beginningOf);
  const bad = [...columns.keys()].filter((at) => !columns[at].isGood()).slice(0, MAX_REPORTS);
  places[0].source.engine.spend(
    10 * columns.length + STEPS_A_FAULT * (bad.length + row.repeats.length),
    places[0].offset,
  );
  const fields = columns.map(({ field }) => field);
  const rowHint = hintForRow(
    fields,
    texts.map((text) => text.trim()),
    bad,
    number,
  );

  function fault(at: number, message: string, expected: string, constraint?: string, hinted = true): Fault {
    const [field, place] = [fields[at], places[at]];
    const cell = {
      field,
      text: texts[at].trim(),
      place,
      constraint,
      spelling: row.spellings[at],
      options: row.options,
    };
    const hint = rowHint ?? (hinted ? hintForCell(cell) : undefined);
    return {
      code: constraint ? "constraint" : "invalid_value",
      message: `${shorten(field.name)}: ${message}`,
      offset: place.offset,
      row: number,
      field: field.key,
      ...(constraint && { constraint }),
      expected: [expected],
      found: shorten(texts[at]),
      ...(hint && { hint }),
    };
  }
  const unexpected = (at: number, expected: string, constraint?: string): Fault =>
    fault(
      at,
      `expected ${expected}, found ${texts[at] === "" ? "an empty cell" : shown(texts[at])}`,
      expected,
      constraint,
      constraint !== "required",
    );

  const faults = bad.flatMap((at) => {
    const column = columns[at];
    if (column.verdict === "invalid") return unexpected(at, column.type.expected);
    if (column.verdict === "missing") return unexpected(at, "a value", "required");
    return column.broken().map(({ name, expected }) => unexpected(at, expected, name));
  });
  for (const { key, line } of row.repeats) {
    const [first, ...others] = key.fields.slice(0, 5);
    const beside = others.map((at) => ` with ${shorten(fields[at].name)} ${shown(texts[at])}`).join(" and");
    faults.push(
      fault(
        first,
        `${shown(texts[first])}${beside} is already on line ${line}`,
        "a key that no other row has",
        key.name,
        false,
      ),
    );
  }
  for (const stray of row.strays) {
    const message = `${shown(beginningOf(stray))} is in a column that has no name`;
    faults.push({
      code: "invalid_value",
      message,
      offset: stray.offset,
      row: number,
      hint: rowHint ?? "Move it into one of the table's columns, or remove it.",
    });
  }
  return faults.sort((a, b) => a.offset - b.offset).slice(0, MAX_REPORTS);
}
