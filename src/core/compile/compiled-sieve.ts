import { ROOT, type Tape } from "../output/tape.ts";
import { both, repeatWhile, returns, when } from "../wasm/code.ts";
import { ModuleBuilder } from "../wasm/module.ts";
import { add, and, equal, less, load, loadByte, shiftLeft, store } from "../wasm/operators.ts";
import { compileModule, type Module } from "../wasm/platform.ts";
import { CHUNK, CHUNK_END, Slot, TEXT, write } from "./addresses.ts";
import { Workspace } from "./workspace.ts";
import { after } from "./writer.ts";

/** How many of a row's bytes a sieve looks at. */
export const PLACES = 3;

/** The chunk holds the sieve's table, and then the rows that it has picked. */
const PICKED = CHUNK + 4 * 256 * PLACES;

let module: Module | undefined | null = null;

/** `pick(row, end, opener)` lists rows until the chunk is full, and gives where the list ends. It leaves the next row in its register. */
function generate(): Uint8Array {
  const builder = new ModuleBuilder({});
  const pick = builder.define("pick", [3, 1], ([row, end, opener], locals) =>
    locals.ints(2, ([at, picked]) => {
      const bits = (place: number) => load(shiftLeft(loadByte(at, TEXT + place), 2), CHUNK + 4 * 256 * place);
      return [
        picked.set(PICKED),
        repeatWhile(both(less(row, end), less(picked, CHUNK_END)), () => [
          at.set(add(load(row, 4), equal(loadByte(load(row, 4), TEXT), opener))),
          when(and(and(bits(0), bits(1)), bits(2)), [store(picked, 0, row), picked.increase(4)]),
          row.set(after(row)),
        ]),
        write("row", row),
        returns(picked),
      ];
    }),
  );
  return builder.build({ pick });
}

/** `Sieve.pick`, or nothing if the tape is in no workspace. */
export function pickCompiled(tape: Tape, table: Int32Array, opener: number): number[] | undefined {
  const workspace = Workspace.holding(tape, 0);
  if (workspace && module === null) module = compileModule(generate);
  if (!workspace || !module) return undefined;
  const { chunk, registers, tapeAt } = workspace;
  const { pick } = workspace.exportsOf(module, []);
  chunk.set(table);
  const rows: number[] = [];
  const end = tapeAt + 4 * tape.after(ROOT);
  for (let row = tapeAt + 4 * tape.firstChild(ROOT); row < end; row = registers[Slot.row]) {
    const last = (pick(row, end, opener) - CHUNK) / 4;
    for (let at = table.length; at < last; at++) rows.push((chunk[at] - tapeAt) / 4);
  }
  return rows;
}
