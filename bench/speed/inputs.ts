import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";

export type Grammar = "json" | "csv" | "sexp" | "arithmetic";

export interface Input {
  name: string;
  /** A built-in grammar, or a grammar file. */
  grammar: string;
  bytes: Buffer;
}

let state = 1;
function below(limit: number): number {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const pick = <T>(items: readonly T[]): T => items[below(items.length)];
const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

const ENGLISH =
  "the order was shipped late and one of two boxes arrived open please refund delivery thanks a lot".split(" ");
const WORLD = "заказ доставлен поздно 注文 が 届きました παραγγελία café größe 배송 완료 🙂 شكرا niño".split(" ");
const words = (from: string[], most: number): string => times(1 + below(most), () => pick(from)).join(" ");
const decimal = (): number => (below(36_000_000) - 18_000_000) / 100_000;
const date = (): string => new Date(1.7e12 + below(1e8) * 1000).toISOString();

const message = (from: string[]) => (id: number) => ({
  id,
  sent: date(),
  subject: words(from, 6),
  body: `${words(from, 30)}\n"${words(from, 8)}"`,
  read: below(2) === 1,
  tags: times(below(4), () => pick(from)),
  replyTo: null,
});
const review = (from: string[]) => (id: number) =>
  `${id},${date()},${words(from, 3)},"${words(from, 12)}, ${below(8) === 0 ? '""ok""' : pick(from)}",${1 + below(5)}`;
const lines = (...all: string[]): string => `${all.join("\n")}\n`;
const table = (header: string, rows: string[]): string => `${header}\n${rows.join("\n")}\n`;

/** Each takes a scale, at which 1 gives a megabyte or two. */
export const GENERATED: Record<string, [Grammar, (scale: number) => string]> = {
  "numbers.json": [
    "json",
    (scale) => JSON.stringify(times(800 * scale, (id) => ({ id, ring: times(100, () => [decimal(), decimal()]) }))),
  ],
  "strings.json": ["json", (scale) => JSON.stringify(times(7000 * scale, message(ENGLISH)))],
  "non-ascii.json": ["json", (scale) => JSON.stringify(times(5000 * scale, message(WORLD)), null, 2)],
  "numbers.csv": [
    "csv",
    (scale) =>
      table(
        "id,x,y,z,count,flag",
        times(40_000 * scale, (id) => [id, decimal(), decimal(), decimal(), below(500), below(2)].join()),
      ),
  ],
  "strings.csv": ["csv", (scale) => table("id,sent,title,text,stars", times(20_000 * scale, review(ENGLISH)))],
  "non-ascii.csv": ["csv", (scale) => table("id,sent,title,text,stars", times(14_000 * scale, review(WORLD)))],
  "board.sexp": [
    "sexp",
    (scale) => {
      const part = (id: number): string =>
        lines(
          `  (part "U${id}" (at ${decimal()} ${decimal()} ${90 * below(4)})`,
          `    (layer ${pick(["F.Cu", "B.Cu"])}) (note "${words(ENGLISH, 4)}")`,
          `    (pins ${times(1 + below(4), (pin) => `(pin ${pin} passive)`).join(" ")}))`,
        );
      return `(board\n${times(8000 * scale, part).join("")})`;
    },
  ],
  // The grammar takes at most 100 kB.
  "sums.arithmetic": [
    "arithmetic",
    (scale) =>
      times(300 * scale, () => `(${below(999)}.${below(99)} ${pick([..."+-*/"])} ${1 + below(99)})`).join(" + "),
  ],
};

export function generate(name: string, scale = 1): Input {
  const [grammar, make] = GENERATED[name];
  state = 1;
  return { name, grammar, bytes: Buffer.from(make(scale)) };
}

const BY_EXTENSION: Record<string, Grammar> = {
  ".json": "json",
  ".csv": "csv",
  ".sexp": "sexp",
  ".kicad_sch": "sexp",
  ".kicad_pcb": "sexp",
};

export function readFolder(folder: string): Input[] {
  return readdirSync(folder).flatMap((name) => {
    const grammar = BY_EXTENSION[extname(name)];
    if (!grammar) console.error(`${name} is left out: the known extensions are ${Object.keys(BY_EXTENSION).join(" ")}`);
    return grammar ? [{ name, grammar, bytes: readFileSync(join(folder, name)) }] : [];
  });
}
