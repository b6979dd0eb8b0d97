import type { Note, Options } from "../../../document/entry.ts";
import type { TableHead } from "../../../formats/csv/rows.ts";
import type { TableOptions } from "../options.ts";
import type { Field } from "../schema/read-field.ts";
import type { Engine } from "../types/cell.ts";
import type { Convention, FieldType } from "../types/field-type.ts";
import { shown } from "./names.ts";
import { type Sample, withSamples } from "./sample.ts";
import { contradicts, OWN, type Settlement, settleAsTold, settleByProof } from "./settle.ts";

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

/** Settles every column from the first rows. */
export function settleSpellings(
  fields: readonly Field[],
  sources: readonly number[],
  head: TableHead,
  options: TableOptions,
  engine: Engine,
): Spellings {
  return withSamples(fields, sources, head.sample(), engine, (samples) => {
    const columns = fields.map(({ name, type }, at): Settled => {
      const [sample, told] = [samples[at], toldFor(type, options)];
      const lenient = !options.strict || type.anySpelling;
      const settlement = told ? settleAsTold(type, sample, told) : lenient ? settleByProof(type, sample) : OWN;
      return { name, type, sample, offset: head.offsets[sources[at]], spelling: withProof(type, settlement, sample) };
    });
    const found = present(columns.map(proofIn));
    const proofs = [...new Map(found.map((proof) => [proof.convention, proof])).values()];
    const doubts = options.strict ? [] : present(columns.map((column) => doubtAbout(column, proofs)));

    // An option is for the whole table, so it comes back only if sending it would change no column.
    const detected: Options = {};
    for (const { convention } of proofs) {
      const { option } = CONVENTIONS[convention];
      const disputed = proofs.some(
        (other) => other.convention !== convention && CONVENTIONS[other.convention].option === option,
      );
      if (!disputed && !doubts.some((doubt) => doubt.convention === convention)) detected[option] = convention;
    }
    const notes = [...present(columns.map(noteOn)), ...doubts.map(({ note }) => note)];
    return { columns: columns.map(({ spelling }) => spelling), notes, detected };
  });
}

const present = <T>(items: (T | undefined)[]): T[] => items.filter((item) => item !== undefined);

interface Settled {
  readonly name: string;
  readonly type: FieldType;
  readonly sample: Sample;
  readonly offset: number | undefined;
  readonly spelling: ColumnSpelling;
}

/** A cell that can be read by one convention alone, which is not the schema's. */
interface Proof {
  readonly convention: Convention;
  readonly witness: string;
}

function proofIn({ type, spelling: { use, saved, witness } }: Settled): Proof | undefined {
  const convention = type.saved?.[saved].convention;
  return convention && witness !== undefined && use !== "agreed" ? { convention, witness } : undefined;
}

function noteOn(column: Settled): Note | undefined {
  const { name, type, offset, spelling } = column;
  if (spelling.witness === undefined || type.anySpelling) return undefined;
  const proof = proofIn(column);
  const how = proof
    ? `with ${CONVENTIONS[proof.convention].words}, as ${shown(proof.witness)} shows`
    : `as it is written, like ${shown(spelling.witness)}`;
  const message = `The column ${shown(name)} is not spelled as the schema has it, and was read ${how}.`;
  return { code: "spelling_detected", message, offset };
}

/** The schema's spelling wins, even for `1.234` where the rest of the column, or another, has decimal commas. */
function doubtAbout(
  { name, type, sample, offset, spelling }: Settled,
  proofs: readonly Proof[],
): { convention: Convention; note: Note } | undefined {
  const { own, saved = [] } = type;
  const rival = spelling.use === "own" && !spelling.proven ? saved.find((one) => contradicts(own, one)) : undefined;
  if (!rival?.convention) return undefined;
  const { convention } = rival;
  const witness = proofs.find((proof) => proof.convention === convention)?.witness ?? sample.onlyIn(rival, own);
  const doubtful =
    witness && sample.find([own, rival], (mine, other) => mine !== undefined && other !== undefined && mine !== other);
  if (!doubtful) return undefined;
  const message = `The column ${shown(name)} was read as the schema has it, but ${shown(witness)} has ${CONVENTIONS[convention].words}. If ${shown(doubtful)} has too, send ${queryFor(convention)}.`;
  return { convention, note: { code: "spelling_doubtful", message, offset } };
}

function withProof({ own, saved = [] }: FieldType, column: Settlement, sample: Sample): ColumnSpelling {
  if (column.use === "saved") return { proven: saved[column.saved].convention, ...column };
  const rival = column.use === "own" ? saved.find((spelling) => contradicts(own, spelling)) : undefined;
  return rival && sample.onlyIn(own, rival) !== undefined ? { proven: own.convention, ...column } : column;
}
