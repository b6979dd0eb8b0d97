import { Cell } from "../types/cell.ts";
import type { Convention, FieldType, Spelling } from "../types/field-type.ts";
import type { Sample } from "./sample.ts";

/** The spelling that a column was found to have. Plain data. */
export interface Settlement {
  /**
   * - `own`: the schema's.
   * - `saved`: one of the type's saved spellings, and the schema's too where the two cannot be confused.
   * - `undisputed`: that saved spelling, but not for cells to which its rival gives another value.
   * - `agreed`: only cells to which both rivals give the same value.
   */
  readonly use: "own" | "saved" | "undisputed" | "agreed";
  readonly saved: number;
  /** The cell that showed it, or that was the first to need more than the schema's spelling. */
  readonly witness?: string;
}

export const OWN: Settlement = { use: "own", saved: 0 };

export const contradicts = (one: Spelling, other: Spelling): boolean =>
  one.convention !== undefined && other.convention !== undefined && one.convention !== other.convention;

/** What the sender has said with an option holds, unless the column proves the schema's contrary spelling. */
export function settleAsTold({ own, saved = [] }: FieldType, sample: Sample, told: Convention): Settlement {
  const index = saved.findIndex(({ convention }) => convention === told);
  const overruled =
    contradicts(own, saved[index]) && sample.onlyIn(own, saved[index]) && !sample.onlyIn(saved[index], own);
  return overruled ? OWN : { use: "saved", saved: index };
}

/** The schema's spelling if any of the first cells has it, and else the one that they prove. */
export function settleByProof(type: FieldType, sample: Sample): Settlement {
  const { own, saved = [] } = type;
  if (saved.length === 0) return OWN;
  const unsettled = type.anySpelling ? ({ use: saved.length > 1 ? "agreed" : "saved", saved: 0 } as const) : OWN;
  if (sample.allIn(own)) return unsettled;

  const needs = saved.map((spelling) => sample.onlyIn(spelling, own));
  const witness = needs.find((cell) => cell !== undefined);
  if (witness === undefined) return unsettled;
  if (!type.anySpelling && hasOwn(type, sample)) return withGrouping(type, sample);
  if (saved.length === 1) return { use: "saved", saved: 0, witness };

  const { rivals = saved } = type;
  const proofs = [sample.onlyIn(rivals[0], rivals[1]), sample.onlyIn(rivals[1], rivals[0])];
  const first = sample.find(rivals, (one, other) => (one === undefined) !== (other === undefined));
  if (first === undefined) return { use: "agreed", saved: 0, witness };
  return { use: proofs.includes(undefined) ? "saved" : "undisputed", saved: proofs.indexOf(first), witness: first };
}

/** A cell such as `2`, which every spelling reads alike, says nothing. ISO dates do, although all spellings take them. */
function hasOwn({ own, saved = [], value }: FieldType, sample: Sample): boolean {
  const tells = (mine?: string, ...others: (string | undefined)[]): boolean =>
    mine !== undefined && (value === "text" || others.some((other) => other !== mine));
  return sample.find([own, ...saved], tells) !== undefined;
}

/** A spreadsheet groups only large numbers, so 999.5 stands beside 1,234.5. The second must prove itself. */
function withGrouping({ own, saved = [], value }: FieldType, sample: Sample): Settlement {
  const index = saved.findIndex(({ convention }) => convention !== undefined && convention === own.convention);
  if (index < 0 || value === "text") return OWN;
  const witness = sample.find(
    [own, saved[index], saved[1 - index]],
    (mine, grouped, rival) => mine === undefined && grouped !== undefined && (rival ?? grouped) === grouped,
  );
  return witness === undefined ? OWN : { use: "saved", saved: index, witness };
}

/** The spelling by which a column's cells are read. */
export function settledSpelling({ own, saved = [] }: FieldType, { use, saved: index }: Settlement): Spelling {
  if (use === "own") return own;
  const [chosen, rival] = [saved[index], saved[1 - index]];
  if (use === "saved")
    return contradicts(own, chosen)
      ? chosen
      : { read: (cell) => own.read(cell) || chosen.read(cell), verbatim: own.verbatim };
  let twin: Cell | undefined;
  function read(cell: Cell): boolean {
    const { source, start, end } = cell;
    twin ??= new Cell(source);
    twin.moveTo(source, start, end);
    if (chosen.read(cell) && (rival.read(twin) ? cell.equals(twin) : use === "undisputed")) return true;
    cell.moveTo(source, start, end);
    return false;
  }
  return { read };
}
