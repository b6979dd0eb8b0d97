import { quote } from "../../../core/index.ts";
import { MAX_REPORTS, type Note } from "../../document/entry.ts";
import { shorten } from "../../document/shorten.ts";
import { keyOf } from "../../document/text-key.ts";
import type { CsvOptions } from "./options.ts";
import type { TableHead } from "./rows.ts";

const numbered = (index: number): string => `column${index + 1}`;

/** The names to send, which for `rows=objects` are the keys, and what is odd about the header. */
export function nameColumns(
  { names: given, offsets, width }: TableHead,
  { rows, strict }: CsvOptions,
): { names: string[]; notes: Note[] } {
  if (given === undefined) return { names: Array.from({ length: width }, (_, index) => numbered(index)), notes: [] };
  const unique = makeUnique(given);
  const names = rows === "objects" ? unique : given;
  if (strict) return { names, notes: [] };

  const notes: Note[] = [];
  const mayBeTitle = 2 * given.filter((name) => name === "").length >= width;
  const cure = mayBeTitle ? " If this line is a title, send skip= with the number of lines above the header." : "";
  for (let index = 0; index < width && notes.length < MAX_REPORTS; index++) {
    if (unique[index] === given[index]) continue;
    const [code, fault] =
      given[index] === ""
        ? ["empty_column_name", "has no name"]
        : ["duplicate_column", `repeats the name ${quote(shorten(given[index]))}`];
    const key = rows === "objects" ? `, so its key is ${quote(shorten(unique[index]))}` : "";
    notes.push({ code, message: `Column ${index + 1} ${fault}${key}.${cure}`, offset: offsets[index] });
  }
  return { names, notes };
}

export function withoutSpaces(name: string): string {
  let [start, end] = [0, name.length];
  while (start < end && isSpace(name[start])) start++;
  while (start < end && isSpace(name[end - 1])) end--;
  return name.slice(start, end);
}

const isSpace = (character: string): boolean => character === " " || character === "\u00a0";

/** The first column of each name keeps it. The others get one that no column has. */
function makeUnique(names: readonly string[]): string[] {
  const taken = new Set(names.map(keyOf));
  /** For each name used so far, the last suffix tried. */
  const suffixes = new Map<string, number>();
  return names.map((name, index) => {
    const base = name || numbered(index);
    const key = keyOf(base);
    let suffix = suffixes.get(key) ?? 1;
    let unique = base;
    if (suffixes.has(key) || name === "") while (taken.has(keyOf(unique))) unique = `${base}_${++suffix}`;
    if (name !== "") suffixes.set(key, suffix);
    taken.add(keyOf(unique));
    return unique;
  });
}
