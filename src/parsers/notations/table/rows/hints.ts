import { TOTALS } from "../../../formats/csv/doubts/rows.ts";
import type { TableOptions } from "../options.ts";
import type { Field } from "../schema/read-field.ts";
import { Cell, type Source } from "../types/cell.ts";
import type { Spelling } from "../types/field-type.ts";
import { Column, isGoodValue } from "./column.ts";
import { blurred, folded, shown } from "./names.ts";
import { CONVENTIONS, type ColumnSpelling, queryFor, toldFor } from "./spellings.ts";
import { dropSpaces } from "./tidy.ts";

/** A cell that was refused. */
export interface BadCell {
  readonly field: Field;
  /** Without the spaces around it. */
  readonly text: string;
  readonly place: { readonly source: Source; readonly start: number; readonly end: number };
  /** The constraint that it breaks, if it is of its type. */
  readonly constraint?: string;
  readonly spelling: ColumnSpelling;
  readonly options: TableOptions;
}

type Rule = (cell: BadCell) => string | undefined | false;

const isNumeric = ({ field }: BadCell): boolean => field.type.name === "number" || field.type.name === "integer";
const isDated = ({ field, constraint }: BadCell): boolean => !constraint && field.type.name.startsWith("date");
const wouldDo = ({ field, place }: BadCell, text: string): boolean =>
  isGoodValue(field, Cell.of(text, place.source.engine));

function valueUnder({ read }: Spelling, { source, start, end }: BadCell["place"]): string | undefined {
  const cell = new Cell(source);
  cell.moveTo(source, start, end);
  dropSpaces(cell);
  return read(cell) ? String(cell) : undefined;
}

const otherSpelling: Rule = ({ field: { type }, text, place, constraint, spelling, options }) => {
  if (constraint || !type.saved) return undefined;
  const readings = type.saved.flatMap((saved) => {
    const value = valueUnder(saved, place);
    return value === undefined ? [] : [{ convention: saved.convention, value }];
  });
  if (readings.length === 0) return undefined;
  const settled = spelling.proven ?? toldFor(type, options);
  const [first, second] = readings;
  if (!first.convention)
    return options.strict ? undefined : "A column has one spelling, and other rows of this one have the schema's.";

  const fitting = readings.find(({ convention }) => convention === settled);
  if (settled && !fitting)
    return `A column has one spelling. This one has ${CONVENTIONS[settled].words}, and ${shown(text)} has ${CONVENTIONS[first.convention].words}.`;
  if (second?.convention && !settled && second.value !== first.value)
    return `${shown(text)} can be ${first.value} or ${second.value}, and the column does not prove which. Send ${queryFor(first.convention)} or ${queryFor(second.convention)}.`;
  const { value, convention = first.convention } = fitting ?? first;
  if (spelling.use === "undisputed")
    return "A column has one spelling, and the rows of this one contradict each other.";
  const queries =
    second?.convention && !settled ? `${queryFor(convention)} or ${queryFor(second.convention)}` : queryFor(convention);
  return `If ${value} is meant, write it as the schema has it, or send ${queries}.`;
};

const strictness: Rule = ({ field, place: { source, start, end }, constraint, options }) => {
  if (constraint || !options.strict) return undefined;
  const readers = [field.type.own, ...(field.type.saved?.length === 1 ? field.type.saved : [])];
  const reads = readers.some(
    (spelling) => new Column(field, source, spelling, true).read(source, start, end) !== "invalid",
  );
  return reads && "Write it as the schema has it, or send strict=false.";
};

const AS_TEXT = "Format the column as text, enter the values again, and save.";

const scientific: Rule = (cell) =>
  /^-?\d([.,]\d+)?E\+\d+$/i.test(cell.text) &&
  cell.field.type.name !== "number" &&
  `A spreadsheet has rounded a long number, and its last digits are lost. ${AS_TEXT}`;

const lostZeros: Rule = (cell) => {
  if (cell.field.type.name !== "string" || !/^\d{1,20}$/.test(cell.text)) return undefined;
  const whole = ["0", "00", "000", "0000", "00000"]
    .map((zeros) => zeros + cell.text)
    .find((text) => wouldDo(cell, text));
  return whole && `A spreadsheet may have dropped the leading zeros of ${shown(whole)}. ${AS_TEXT}`;
};

/** Spreadsheets count days from the end of 1899. */
const serialDate: Rule = (cell) => {
  const advice = "Format the column as a date or a time, and save again.";
  if (!cell.constraint && cell.field.type.name === "time" && /^0[.,]\d+$/.test(cell.text))
    return `This looks like a spreadsheet's serial time, a fraction of a day. ${advice}`;
  if (!isDated(cell) || !/^[1-7]\d{4}([.,]\d+)?$/.test(cell.text)) return undefined;
  const day = new Date(Date.UTC(1899, 11, 30 + Number.parseInt(cell.text, 10))).toISOString().slice(0, 10);
  return `This looks like a spreadsheet's serial date, for ${day}. ${advice}`;
};

const shortYear: Rule = (cell) =>
  isDated(cell) &&
  /^\d\d?[-/. ](\d\d?|[a-z]{3,9})[-/. ]\d\d( |$)/i.test(cell.text) &&
  "The year has only two digits, so its century would be a guess. Write all four.";

const noSuchDay: Rule = (cell) => {
  const mended = cell.text.replace(/\b(29|30|31)(?![\d:])/, "28");
  const { own, saved = [] } = cell.field.type;
  const reads = ({ read }: Spelling): boolean => read(Cell.of(mended, cell.place.source.engine));
  return isDated(cell) && mended !== cell.text && [own, ...saved].some(reads) && "That month has no such day.";
};

const blurredValues = new WeakMap<Field, Map<string, string>>();

const nearCategory: Rule = ({ field, text, constraint }) => {
  if (field.type.name !== "string" || (constraint !== "enum" && constraint !== "categories")) return undefined;
  const values = field.constraints.find(({ name }) => name === constraint)?.values ?? [];
  if (!blurredValues.has(field)) blurredValues.set(field, new Map(values.map((value) => [blurred(value), value])));
  const meant = blurredValues.get(field)?.get(blurred(text));
  return (
    meant !== undefined && `Did you mean ${shown(meant)}? Letter case, accents, spaces and punctuation must match.`
  );
};

const padded: Rule = (cell) =>
  cell.field.type.keepsSpaces &&
  Buffer.byteLength(cell.text) < cell.place.end - cell.place.start &&
  wouldDo(cell, cell.text) &&
  "Spaces around a text are part of it. Remove them.";

const formulaError: Rule = ({ text }) =>
  /^#+$/.test(text) && text.length > 2
    ? "The column was too narrow when this was copied from a spreadsheet. Save it as CSV instead."
    : /^#(N\/A|[A-Z/0]+[!?])$/.test(text) &&
      "This is the error of a spreadsheet's formula. Mend the formula, and save again.";

const otherMissingValue: Rule = ({ field: { missing, required }, text }) => {
  if (!/^(n\/?a|n\.a\.|null|none|nil|nan|\\N|[-–—?.]|)$/i.test(text)) return undefined;
  if (required || missing.texts.length === 0) return "This column needs a value in every row.";
  return `For a missing value, ${missing.texts.includes("") ? "leave the cell empty" : `write ${shown(missing.texts[0])}`}.`;
};

const adorned: Rule = (cell) => {
  if (cell.constraint || !isNumeric(cell)) return undefined;
  if (/^\(.*\d.*\)$|\d-$/.test(cell.text)) return "Write a negative number with a minus sign before it.";
  return (
    /[\p{Sc}%]|\d\s?\p{L}+$|^\p{L}+\s\d/u.test(cell.text) &&
    "Write the number alone, without a currency, a percent sign or a unit."
  );
};

const guardedText: Rule = (cell) => {
  const inner = /^(?:'(.+)|="(.+)")$/.exec(cell.text)?.slice(1).join("");
  return (
    inner !== undefined &&
    wouldDo(cell, inner) &&
    `Write ${shown(inner)} without the marks that keep it text in a spreadsheet.`
  );
};

const wideCharacters: Rule = (cell) => {
  const plain = cell.text.normalize("NFKC");
  return (
    plain !== cell.text &&
    wouldDo(cell, plain) &&
    `Some of these characters only look like those of ${shown(plain)}. Type it again with plain ones.`
  );
};

const RULES = [
  otherSpelling,
  strictness,
  scientific,
  serialDate,
  shortYear,
  noSuchDay,
  padded,
  nearCategory,
  lostZeros,
  formulaError,
  otherMissingValue,
  guardedText,
  wideCharacters,
  adorned,
];

/** No slip that the rules know makes a cell longer. It keeps their cost constant. */
export const LONGEST_HINTED = 200;

export function hintForCell(cell: BadCell): string | undefined {
  for (const rule of cell.text.length > LONGEST_HINTED ? [] : RULES) {
    const hint = rule(cell);
    if (hint) return hint;
  }
  return undefined;
}

/** Somme is a place too, so it counts only in a row that is bad already. */
const TOTAL = new RegExp(`^((grand|sub)[ -]?)?(${TOTALS.join("|")}|somme)( général)?:?$`, "i");

/** For a bad row that is no data at all. `cells` are the texts of the fields, and `bad` those that were refused. */
export function hintForRow(
  fields: readonly Field[],
  cells: readonly string[],
  bad: readonly number[],
  row: number,
): string | undefined {
  if (cells.some((text) => TOTAL.test(text))) return "This looks like a row of totals. Remove it, or send errors=skip.";
  if (
    cells.every((text, at) => text === "" || folded(text) === folded(fields[at].name)) &&
    cells.some((text) => text !== "")
  )
    return "This row repeats the header. Remove it, or send errors=skip.";
  const measured = [...fields.keys()].filter((at) => fields[at].type.compareTo && cells[at] !== "");
  const isUnit = (at: number): boolean =>
    bad.includes(at) && cells[at].length <= 20 && !/(?<![a-z])\p{Nd}|\d\d|^n\/?a$|^null$|^#/iu.test(cells[at]);
  const alone =
    measured.length === 1 && cells.filter((text) => text !== "").length > 1 && !/^[([]/.test(cells[measured[0]]);
  if (row === 1 && measured.length > 0 && !alone && measured.every(isUnit))
    return "This looks like a row of units under the header. Remove it, or send errors=skip.";
  return undefined;
}
