import { tooDeep } from "../diagnostics/diagnostic.ts";
import { Kind, type RecordShape, type Shape } from "../grammar/shape.ts";
import { JsonBuffer, type OutputOptions, type Piece, pieceOf, requireRoom } from "./json-buffer.ts";
import { readValue } from "./read-value.ts";
import { stringify } from "./stringify.ts";
import { after, countChildren, ENTRY, KIND_BITS, KIND_MASK, type Tape } from "./tape.ts";

export interface WriteOptions extends OutputOptions {
  /** How deep records may nest, for trees that clients walk by recursion. */
  maxTreeDepth?: number;
}

const [QUOTE, COMMA, COLON] = [0x22, 0x2c, 0x3a];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const UNIT_ESCAPE = pieceOf("\\u");

/** What is saved for each open branch: its entry, how many children it has had, and the depth of records at it. */
const FRAME = 3;

/** The value on the tape as JSON, with no JavaScript value in between except under a `map`. */
export function writeJson(tape: Tape, options: WriteOptions): Uint8Array {
  const { cells, text, length } = tape;
  if ((cells[0] & KIND_MASK) === Kind.verbatim) {
    requireRoom(cells[2] - cells[1], options);
    return text.subarray(cells[1], cells[2]);
  }

  const { maxTreeDepth = Infinity } = options;
  const out = new JsonBuffer(tape, options, text.length + 3 * length);
  const pieces = piecesFor(tape.shapes);
  const open: number[] = [];
  let height = 0;
  let [parent, written, depth] = [-1, 0, 0];

  for (let entry = 0; entry < length; ) {
    const tag = cells[entry];
    const kind = tag & KIND_MASK;
    if (kind === Kind.list || kind === Kind.entries || kind === Kind.record || kind === Kind.fold) {
      open[height] = parent;
      open[height + 1] = written;
      open[height + 2] = depth;
      height += FRAME;
      parent = entry;
      written = 0;
      if (kind === Kind.list) out.byte(OPEN_LIST);
      else if (kind === Kind.entries) out.byte(OPEN_OBJECT);
      else {
        const around = pieces(tag);
        const records = kind === Kind.record ? 1 : (countChildren(cells, entry) - 1) / (around.length - 2);
        depth += records;
        if (depth > maxTreeDepth) throw tooDeep(maxTreeDepth, cells[entry + 1]);
        for (let count = 0; count < records; count++) out.piece(around[0]);
      }
      entry += ENTRY;
      if (entry < cells[parent + 2]) continue;
    } else {
      writeScalar(out, tape, entry);
      entry = after(cells, entry);
      written++;
    }

    // A child has ended. Write what follows it, and close each branch that ends with it.
    while (parent >= 0) {
      const more = entry < cells[parent + 2];
      const parentTag = cells[parent];
      const parentKind = parentTag & KIND_MASK;
      if (parentKind === Kind.list) out.byte(more ? COMMA : CLOSE_LIST);
      else if (parentKind === Kind.entries) out.byte(more ? (written & 1 ? COLON : COMMA) : CLOSE_OBJECT);
      else if (parentKind === Kind.record) {
        if (written > 0) out.piece(pieces(parentTag)[written]);
      } else {
        const around = pieces(parentTag);
        if (written === around.length - 1) {
          out.piece(around[written]);
          depth--;
          written = 1;
        }
        if (more) out.piece(around[written]);
      }
      if (more) break;
      height -= FRAME;
      parent = open[height];
      written = open[height + 1] + 1;
      depth = open[height + 2];
    }
  }
  return out.finish();
}

/** Writes an entry that is not a container. */
function writeScalar(out: JsonBuffer, tape: Tape, entry: number): void {
  const { cells } = tape;
  switch (cells[entry] & KIND_MASK) {
    case Kind.text:
    case Kind.plain:
    case Kind.concat:
      out.byte(QUOTE);
      writeInString(out, tape, entry);
      out.byte(QUOTE);
      return;
    case Kind.numeral:
    case Kind.verbatim:
      out.raw(cells[entry + 1], cells[entry + 2]);
      return;
    case Kind.constant:
      out.piece(piecesFor(tape.shapes)(cells[entry])[0]);
      return;
    default:
      out.piece(pieceOf(stringify(readValue(tape, entry))));
  }
}

/** Writes an entry whose value is a string, without its quotes. */
export function writeInString(out: JsonBuffer, tape: Tape, entry: number): void {
  const { cells } = tape;
  if ((cells[entry] & KIND_MASK) !== Kind.concat) writePiece(out, tape, entry);
  else
    for (let piece = entry + ENTRY; piece < cells[entry + 2]; piece = after(cells, piece)) writePiece(out, tape, piece);
}

function writePiece(out: JsonBuffer, tape: Tape, entry: number): void {
  const { cells } = tape;
  const kind = cells[entry] & KIND_MASK;
  if (kind === Kind.text) out.escaped(cells[entry + 1], cells[entry + 2]);
  else if (kind === Kind.plain) out.raw(cells[entry + 1], cells[entry + 2]);
  else if (kind === Kind.constant) out.piece(piecesFor(tape.shapes)(cells[entry])[1]);
  else if (kind === Kind.codeUnit) {
    out.piece(UNIT_ESCAPE);
    out.raw(cells[entry + 1], cells[entry + 2]);
  } else out.piece(pieceOf(stringify(readValue(tape, entry)).slice(1, -1)));
}

const known = new WeakMap<readonly Shape[], (tag: number) => readonly Piece[]>();

/** The fixed JSON of each shape, by tag, made when first needed. */
function piecesFor(shapes: readonly Shape[]): (tag: number) => readonly Piece[] {
  let lookUp = known.get(shapes);
  if (!lookUp) {
    const made: (readonly Piece[] | undefined)[] = shapes.map(() => undefined);
    lookUp = (tag) => (made[tag >> KIND_BITS] ??= fixedJson(shapes[tag >> KIND_BITS]).map(pieceOf));
    known.set(shapes, lookUp);
  }
  return lookUp;
}

/** For a constant, its JSON with and without its quotes. For a record, the JSON around its captures. */
function fixedJson(shape: Shape): string[] {
  if (shape.kind === "constant") return [stringify(shape.value), stringify(shape.value).slice(1, -1)];
  // No JSON text has a raw line break, so one can mark the gaps.
  const members = (shape as RecordShape).fields.map(
    ({ key, fixed }) => `${stringify(key)}:${fixed ? stringify(fixed.value) : "\n"}`,
  );
  return `{${members.join(",")}}`.split("\n");
}
