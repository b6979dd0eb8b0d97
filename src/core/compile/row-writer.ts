import type { Shape } from "../grammar/shape.ts";
import { BRANCH, ENTRY, ENTRY_BYTES, Kind } from "../output/layout.ts";
import { FIELD_FORMS, type FieldForm } from "../output/row-layout.ts";
import {
  block,
  both,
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
  storeByte,
  subtract,
} from "../wasm/operators.ts";
import { read, TEXT, write } from "./addresses.ts";
import { JsonBytes, type WriterModule } from "./json-bytes.ts";
import { after, kindOf, WriterGenerator, writerFor } from "./writer.ts";

/** A layout in memory is a column for what comes before a line's number, one for each field, and one for the last gap. */
export const COLUMN = 12;
/** A column has the addresses at which its gap begins and ends, and its field's form. */
const [GAP_FROM, GAP_TO, FORM] = [0, 4, 8];

export const BILLION = 1e9;

/** `(end, o, levels, columns, lastColumn, flags)` is `RowWriter.write`, with the cursor in registers. It gives the new `o`. */
export const [WHOLE, NUMBERED] = [1, 2];

export function rowsFunction(module: WriterModule, shapes: readonly Shape[]): Callable {
  return module.define("rows", [6, 1], ([end, o, levels, columns, lastColumn, flags], locals) =>
    locals.ints(5, ([row, field, next, column, rowBegan]) => {
      const generator = new WriterGenerator(module, shapes, [field, o, levels], locals);
      const { out } = generator;
      const gap = locals.ints(2, ([from, to]) => [
        out.room,
        from.set(load(column, GAP_FROM)),
        to.set(load(column, GAP_TO)),
        out.copy(from, to, 0),
      ]);
      const plain = [generator.span(field, (from, to) => out.copy(from, to)), field.increase(ENTRY_BYTES)];
      const hasOnePlainPiece = both(equal(load(field, 8), 2 * ENTRY), equal(kindOf(field, ENTRY_BYTES), Kind.plain));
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
            // for (each field) { write the gap before it; write it, if it is ordinary without a call }
            repeatWhile(less(field, next), (again) => [
              when(equal(column, lastColumn), jump(misfit)),
              gap,
              column.increase(COLUMN),
              when(equal(load(add(column, FORM - COLUMN)), FIELD_FORMS.indexOf("text")), [
                when(equal(kindOf(field), Kind.plain), [plain, jump(again)]),
                when(
                  equal(kindOf(field), Kind.concat),
                  when(hasOnePlainPiece, [field.increase(ENTRY_BYTES), plain, jump(again)]),
                ),
              ]),
              fieldFunction(module, shapes).call([field, o, levels, load(add(column, FORM - COLUMN))], o),
              field.set(after(field)),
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
