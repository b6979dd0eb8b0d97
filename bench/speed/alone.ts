// Measurements that need a process to themselves. The input comes on standard input, and the result leaves as JSON.
import "./back-end.ts";
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { RACES, totalparse } from "./contenders.ts";
import { HOSTILE } from "./hostile.ts";
import { alternate } from "./measure.ts";

const residentMb = (field: string): number =>
  Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync("/proc/self/status", "utf8"))[1]) / 1000;

const TASKS = {
  /** This process has no WebAssembly, so the library falls back on its interpreter. */
  interpreted(title: string) {
    const { grammar, options } = RACES.find((race) => race.title === title);
    const [bytes, read] = [readFileSync(0), totalparse(grammar, options)];
    return alternate([() => read(bytes)])[0];
  },

  /** A grammar's first large document, with the generating of its code. */
  first(grammar: "json") {
    const [bytes, read] = [readFileSync(0), totalparse(grammar)];
    const began = performance.now();
    read(bytes);
    return performance.now() - began;
  },

  /** Peak memory is the input's, plus the growth of the process over its first parse of it. */
  async memory(grammar: "json") {
    const [bytes, read] = [readFileSync(0), totalparse(grammar)];
    for (let round = 0; round < 20; round++) read(bytes.subarray(0, 20_000));
    // Garbage is freed in the background, which would hide the growth.
    for (let round = 0; round < 4; round++) {
      gc();
      await sleep(250);
    }
    // This resets the kernel's high-water mark.
    writeFileSync("/proc/self/clear_refs", "5");
    const before = residentMb("VmRSS");
    read(bytes);
    return bytes.length / 1e6 + residentMb("VmHWM") - before;
  },

  hostile(input: string, parser: string) {
    const run = HOSTILE[input]()[parser];
    const began = performance.now();
    try {
      return { outcome: run(), ms: performance.now() - began };
    } catch (error) {
      return { outcome: error.name };
    }
  },
};

const [task, ...operands] = process.argv.slice(2);
console.log(JSON.stringify(await TASKS[task](...operands)));
