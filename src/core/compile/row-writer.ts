import type { Shape } from "../grammar/shape.ts";
import { BRANCH, ENTRY, ENTRY_BYTES, Kind } from "../output/layout.ts";
import { FIELD_FORMS, type FieldForm } from "../output/row-layout.ts";
import {
  block,
  either,
  forever,
  type Int,
  jump,
  pick,
  repeatWhile,
  returns,
  type Statement,
  when,
} from "../wasm/code.ts";
import type { Callable, Local } from "../wasm/module.ts";
import {
  add,
  and,
  atLeast,
  atMost,
  countOnes,
  differs,
  divide,
  equal,
  greater,
  lanes,
  less,
  load,
  loadVector,
  not,
  or,
  remainder,
  shiftLeft,
  store,
  storeByte,
  storeVector,
  subtract,
} from "../wasm/operators.ts";
import { CHUNK_END, read, TEXT, write } from "./addresses.ts";
import { JsonBytes, type WriterModule } from "./json-bytes.ts";
import { after, kindOf, writerFor } from "./writer.ts";

/** A layout in memory is a column for what comes before a line's number, one for each field, and one for the last gap. */
export const COLUMN = 48;
/**
 * A column has the addresses at which its gap begins and ends, and its field's form. If that is `text` and the gap is
 * short, it also has the gap's length, which is otherwise -1, and a copy of the gap.
 */
const [GAP_FROM, GAP_TO, FORM, SHORT_LENGTH] = [0, 4, 8, 12];
export const SHORT_GAP = 16;

/** This many bytes are copied without asking how many are needed. */
export const SHORT = 32;
/** A field of up to this many fits in the chunk's slack. */
const LONG = 512;

/** As they lie in memory. */
const [NULL, QUOTE] = [0x6c6c756e, 0x22];

export const BILLION = 1e9;

/** `(end, o, levels, columns, lastColumn, flags)` is `RowWriter.write`, with the cursor in registers. It gives the new `o`. */
export const [WHOLE, NUMBERED] = [1, 2];

export function rowsFunction(module: WriterModule, shapes: readonly Shape[]): Callable {
  return module.define("rows", [6, 1], ([end, o, levels, columns, lastColumn, flags], locals) =>
    locals.ints(5, ([row, field, next, column, rowBegan]) => {
      const out = new JsonBytes(module, locals, o);
      const gap = locals.ints(2, ([from, to]) => [
        out.room,
        from.set(load(column, GAP_FROM)),
        to.set(load(column, GAP_TO)),
        out.copy(from, to, 0),
      ]);
      const copyShort = (from: Int, offset: number, length: Int): Statement => [
        [0, 16].map((half) => storeVector(o, half, loadVector(from, offset + half))),
        o.increase(length),
      ];
      const copyText = (from: Local, length: Local): Statement => [
        repeatWhile(greater(length, SHORT), () => [
          copyShort(from, TEXT, SHORT),
          from.increase(SHORT),
          length.increase(-SHORT),
        ]),
        copyShort(from, TEXT, length),
      ];
      // The usual fields: plain, perhaps in quotes. The loop makes no call, so its state stays in registers.
      const usualFields = locals.ints(3, ([leaf, from, length]) =>
        forever((unusual) => [
          when(atLeast(field, next), jump(unusual)),
          when(less(load(column, SHORT_LENGTH), 0), jump(unusual)),
          when(greater(o, CHUNK_END), jump(unusual)),
          leaf.set(field),
          when(differs(kindOf(leaf), Kind.plain), [
            when(either(differs(kindOf(leaf), Kind.concat), differs(load(leaf, 8), 2 * ENTRY)), jump(unusual)),
            leaf.increase(ENTRY_BYTES),
            when(differs(kindOf(leaf), Kind.plain), jump(unusual)),
          ]),
          [from.set(load(leaf, 4)), length.set(subtract(load(leaf, 8), from))],
          when(greater(length, LONG), jump(unusual)),
          copyShort(column, SHORT_GAP, load(column, SHORT_LENGTH)),
          copyText(from, length),
          [field.set(add(leaf, ENTRY_BYTES)), column.increase(COLUMN)],
        ]),
      );
      // The same for the usual values: null, and short leaves that are plain or JSON already.
      const usualValues = locals.ints(3, ([quotes, from, length]) =>
        forever((unusual, again) => [
          when(atLeast(field, next), jump(unusual)),
          when(differs(load(column, FORM), FIELD_FORMS.indexOf("valueOrNull")), jump(unusual)),
          quotes.set(equal(kindOf(field), Kind.plain)),
          when(not(or(quotes, equal(kindOf(field), Kind.verbatim))), jump(unusual)),
          [from.set(load(column, GAP_FROM)), length.set(subtract(load(column, GAP_TO), from))],
          when(or(greater(length, SHORT), greater(o, CHUNK_END)), jump(unusual)),
          when(greater(subtract(load(field, 8), load(field, 4)), LONG), jump(unusual)),
          copyShort(from, 0, length),
          [from.set(load(field, 4)), length.set(subtract(load(field, 8), from))],
          [field.increase(ENTRY_BYTES), column.increase(COLUMN)],
          when(not(length), [store(o, 0, NULL), o.increase(4), jump(again)]),
          [storeByte(o, 0, QUOTE), o.increase(quotes)],
          copyText(from, length),
          [storeByte(o, 0, QUOTE), o.increase(quotes)],
        ]),
      );
      return [
        row.set(read("row")),
        block((misfit) =>
          forever(() => [
            write("row", row),
            when(atLeast(row, end), returns(o)),
            [rowBegan.set(add(read("written"), o)), next.set(after(row)), column.set(columns)],
            when(and(flags, NUMBERED), [gap, lineNumber(module).call([load(row, 4), o], o)]),
            field.set(pick(and(flags, WHOLE), row, add(row, ENTRY_BYTES))),
            column.increase(COLUMN),
            // repeat { write the usual fields; write the gap before any other, and then it }
            forever((done) => [
              usualFields,
              usualValues,
              when(atLeast(field, next), jump(done)),
              when(equal(column, lastColumn), jump(misfit)),
              gap,
              fieldFunction(module, shapes).call([field, o, levels, load(column, FORM)], o),
              [field.set(after(field)), column.increase(COLUMN)],
            ]),
            when(differs(column, lastColumn), jump(misfit)),
            gap,
            write("rows", add(read("rows"), 1)),
            row.set(next),
          ]),
        ),
        // The row's beginning may have been handed over already, so this can be before the chunk.
        returns(subtract(rowBegan, read("written"))),
      ];
    }),
  );
}

/** `(row, end, width)` passes over the rows that have that many fields. It gives the next, and counts them in their register. */
export const passFunction = (module: WriterModule): Callable =>
  module.define("pass", [3, 1], ([row, end, width], locals) =>
    locals.ints(3, ([field, next, count]) => [
      repeatWhile(less(row, end), () => [
        [field.set(add(row, ENTRY_BYTES)), next.set(after(row)), count.set(0)],
        repeatWhile(less(field, next), () => [
          when(and(load(field), BRANCH), field.set(after(field)), field.increase(ENTRY_BYTES)),
          count.increase(1),
        ]),
        when(differs(count, width), returns(row)),
        write("rows", add(read("rows"), 1)),
        row.set(next),
      ]),
      returns(row),
    ]),
  );

/** `(field, o, levels, form)` */
const fieldFunction = (module: WriterModule, shapes: readonly Shape[]): Callable =>
  module.define("field", [4, 1], ([field, o, levels, form], locals) =>
    locals.ints(1, ([began]) => {
      const is = (name: FieldForm): Int => equal(form, FIELD_FORMS.indexOf(name));
      const place = add(read("written"), o);
      const isEmptyLeaf = and(not(and(load(field), BRANCH)), equal(load(field, 4), load(field, 8)));
      const as = (how: "text" | "value"): Statement => writerFor(module, shapes, how).call([field, o, levels], o);
      return [
        began.set(place),
        when(or(is("text"), is("number")), as("text"), when(or(is("value"), not(isEmptyLeaf)), as("value"))),
        when(and(not(is("text")), equal(began, place)), new JsonBytes(module, locals, o).fixed("null")),
        returns(o),
      ];
    }),
  );

/** `(offset, o)` moves the cursor's line on to that offset, and writes it. */
const lineNumber = (module: WriterModule): Callable =>
  module.define("line", [2, 1], ([offset, o], locals) =>
    locals.ints(1, ([line]) => [
      line.set(add(read("line"), linesFunction(module).of(read("lineOffset"), offset))),
      repeatWhile(atLeast(line, BILLION), () => [
        line.increase(-BILLION),
        write("billionsOfLines", add(read("billionsOfLines"), 1)),
      ]),
      [write("line", line), write("lineOffset", offset)],
      when(not(read("billionsOfLines")), returns(digitsFunction(module).of(line, 1, o))),
      returns(digitsFunction(module).of(line, 9, digitsFunction(module).of(read("billionsOfLines"), 1, o))),
    ]),
  );

/** `(number, fewest, o)` writes a number with at least that many digits. */
const digitsFunction = (module: WriterModule): Callable =>
  module.define("digits", [3, 1], ([number, count, o], locals) =>
    locals.ints(1, ([at]) => [
      Array.from({ length: 9 }, (_, power) =>
        when(and(atLeast(number, 10 ** power), atMost(count, power)), count.set(power + 1)),
      ),
      at.set(add(o, count)),
      repeatWhile(greater(at, o), () => [
        at.increase(-1),
        storeByte(at, 0, add(remainder(number, 10), 0x30)),
        number.set(divide(number, 10)),
      ]),
      returns(add(o, count)),
    ]),
  );

/** `(from, to)` counts each LF, and each CR that has no LF after it, sixteen bytes at a time. */
export const linesFunction = (module: WriterModule): Callable =>
  module.define("lines", [2, 1], ([from, to], locals) =>
    locals.ints(2, ([count, ends]: Local[]) => {
      const is = (byte: number, ahead = 0) => lanes.equal(loadVector(from, TEXT + ahead), lanes.all(byte));
      return [
        count.set(0),
        forever(() => [
          ends.set(lanes.bits(lanes.or(is(0x0a), lanes.andNot(is(0x0d), is(0x0a, 1))))),
          when(
            less(subtract(to, from), 16),
            returns(add(count, countOnes(and(ends, subtract(shiftLeft(1, subtract(to, from)), 1))))),
          ),
          count.increase(countOnes(ends)),
          from.increase(16),
        ]),
      ];
    }),
  );
