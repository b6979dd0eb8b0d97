import { type CharSet, CODE_POINT_END, span, union } from "./char-set.ts";

const known = new Map<string, CharSet>();

/** The code points with a Unicode property, as this runtime knows it; `undefined` if it knows no such name. */
export function propertySet(name: string): CharSet | undefined {
  if (!known.has(name)) {
    const pattern = runsOf(name);
    if (!pattern) return undefined;
    const runs = everyCharacter().flatMap((all) => all.match(pattern) ?? []);
    known.set(name, union(runs.map((run) => span(pointOf(run), pointOf([...run.slice(-2)].at(-1) as string)))));
  }
  return known.get(name);
}

let stretches: WeakRef<string[]> | undefined;

/** Four megabytes, so it is kept only until the next collection. In two parts, or the surrogates would pair up. */
function everyCharacter(): string[] {
  const both = stretches?.deref() ?? [stretch(0, 0xd800), stretch(0xe000, CODE_POINT_END)];
  stretches = new WeakRef(both);
  return both;
}

function runsOf(name: string): RegExp | undefined {
  if (!/^\w+(=\w+)?$/.test(name)) return undefined;
  try {
    // Bounded, because the matcher keeps a backtracking entry for each character of a run.
    return new RegExp(`\\p{${name}}{1,4096}`, "gu");
  } catch {
    return undefined;
  }
}

const pointOf = (text: string): number => text.codePointAt(0) as number;

function stretch(from: number, to: number): string {
  const units = new Uint16Array(2 * (to - from));
  let length = 0;
  for (let point = from; point < to; point++) {
    if (point > 0xffff) units[length++] = 0xd7c0 + (point >> 10);
    units[length++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
  }
  return new TextDecoder("utf-16le").decode(units.subarray(0, length));
}
