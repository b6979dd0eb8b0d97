import { encode, recognize, seq } from "../../../../core/index.ts";
import type { Note, Options } from "../../../document/entry.ts";
import { ABSENT, find } from "../constraints/byte-index.ts";
import type { TableOptions } from "../options.ts";
import type { Field } from "../schema/read-field.ts";
import { Cell, type Engine, Source } from "../types/cell.ts";
import type { Convention, FieldType } from "../types/field-type.ts";
import { NO_COLUMN } from "./header.ts";
import { shown } from "./names.ts";
import { contradicts, OWN, Sample, type Settlement, settleAsTold, settleByProof } from "./settle.ts";
import { dropSpaces, dropZeroFraction } from "./tidy.ts";

export const CONVENTIONS = {
  dmy: { option: "dates", words: "the day first" },
  mdy: { option: "dates", words: "the month first" },
  point: { option: "decimal", words: "a decimal point" },
  comma: { option: "decimal", words: "a decimal comma" },
} as const;

export const queryFor = (convention: Convention): string => `${CONVENTIONS[convention].option}=${convention}`;

/** The option that bears on a type, if one does. */
const optionOf = ({ saved }: FieldType): "dates" | "decimal" | undefined => {
  const convention = saved?.[0].convention;
  return convention && CONVENTIONS[convention].option;
};

export function toldFor(type: FieldType, options: TableOptions): Convention | undefined {
  const option = optionOf(type);
  return option && options[option] !== "auto" ? options[option] : undefined;
}

/** How a column is read, and the convention that its first cells allow alone. */
export interface ColumnSpelling extends Settlement {
  readonly proven?: Convention;
}

export interface Spellings {
  readonly columns: readonly ColumnSpelling[];
  readonly notes: Note[];
  readonly detected: Options;
}

/** Longer cells are no dates or numbers that could prove anything. */
const LONGEST_WITNESS = 100;

/** Settles every column from the first rows. `offsets` are those of the header's cells. */
export function settleSpellings(
  fields: readonly Field[],
  sources: readonly number[],
  { rows, offsets }: { rows: readonly (readonly string[])[]; offsets: readonly number[] },
  options: TableOptions,
  engine: Engine,
): Spellings {
  const cells = fields.map(({ type }, at) =>
    type.saved && sources[at] !== NO_COLUMN
      ? [...new Set(rows.map((row) => row[sources[at]] ?? ""))].filter((cell) => cell.length <= LONGEST_WITNESS)
      : [],
  );
  return withSamples(fields, cells, engine, (samples) => {
    const columns = fields.map(({ type }, at): Settlement => {
      const told = toldFor(type, options);
      if (told) return settleAsTold(type, samples[at], told);
      return options.strict && !type.anySpelling ? OWN : settleByProof(type, samples[at]);
    });
    const found: Spellings = {
      columns: columns.map((column, at) => withProof(fields[at].type, column, samples[at])),
      notes: [],
      detected: {},
    };
    const note = (code: string, at: number, message: string): unknown =>
      found.notes.push({ code, message, offset: offsets[sources[at]] });

    const proofs = new Map<Convention, number>();
    for (const [at, { use, saved, witness }] of columns.entries()) {
      const { type, name } = fields[at];
      if (witness === undefined) continue;
      const convention = use === "agreed" ? undefined : type.saved?.[saved].convention;
      if (convention && !proofs.has(convention)) proofs.set(convention, at);
      const how = convention
        ? `with ${CONVENTIONS[convention].words}, as ${shown(witness)} shows`
        : `as it is written, like ${shown(witness)}`;
      if (!type.anySpelling)
        note(
          "spelling_detected",
          at,
          `The column ${shown(name)} is not spelled as the schema has it, and was read ${how}.`,
        );
    }

    for (const [convention, prover] of proofs) {
      const { option, words } = CONVENTIONS[convention];
      let unanimous = [...proofs.keys()].every((other) => other === convention || CONVENTIONS[other].option !== option);
      for (const [at, { type, name }] of fields.entries()) {
        const doubt =
          columns[at].use === "own" && !found.columns[at].proven
            ? readOtherwise(type, convention, samples[at])
            : undefined;
        if (doubt === undefined) continue;
        unanimous = false;
        const message = `The column ${shown(name)} was read as the schema has it, but ${shown(fields[prover].name)} has ${words}. If ${shown(doubt)} has too, send ${queryFor(convention)}.`;
        note("spelling_doubtful", at, message);
      }
      if (unanimous) found.detected[option] = convention;
    }
    return found;
  });
}

function withProof({ own, saved = [] }: FieldType, column: Settlement, sample: Sample): ColumnSpelling {
  if (column.use === "saved") return { ...column, proven: saved[column.saved].convention };
  const rival = column.use === "own" ? saved.find((spelling) => contradicts(own, spelling)) : undefined;
  return rival && sample.onlyIn(own, rival) !== undefined ? { ...column, proven: own.convention } : column;
}

/** A cell to which this convention would give another value than the schema's spelling does. */
function readOtherwise({ own, saved = [] }: FieldType, convention: Convention, sample: Sample): string | undefined {
  const rival = saved.find((spelling) => spelling.convention === convention && contradicts(own, spelling));
  return (
    rival && sample.find([own, rival], (mine, other) => mine !== undefined && other !== undefined && mine !== other)
  );
}

const NOTHING = seq();

/** Puts the cells on a tape, which is where grammars run compiled. */
function withSamples<T>(
  fields: readonly Field[],
  cells: readonly string[][],
  engine: Engine,
  work: (samples: Sample[]) => T,
): T {
  const result = recognize(NOTHING, encode(cells.flat().join("")), { prefix: true });
  if (!result.ok) throw new Error("the empty grammar matches any text");
  try {
    const source = new Source(result.tape, engine);
    const cell = new Cell(source);
    let end = 0;
    const samples = fields.map(({ type, missing }, at) => {
      const isMissing = (): boolean => find(missing.index, cell.text, cell.start, cell.end) !== ABSENT;
      const spans: [number, number][] = [];
      for (const text of cells[at]) {
        const start = end;
        end += Buffer.byteLength(text);
        cell.moveTo(source, start, end);
        if (isMissing() || (dropSpaces(cell) && isMissing())) continue;
        if (type.whole) dropZeroFraction(cell);
        spans.push([cell.start, cell.end]);
      }
      return new Sample(source, spans);
    });
    return work(samples);
  } finally {
    result.tape.release();
  }
}
