import { choice, encode, quote, string } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { ABSENT, find, indexOf } from "../constraints/byte-index.ts";
import { CellGrammar } from "./cell.ts";
import type { FieldType, Spelling } from "./field-type.ts";

export const TRUE_VALUES = ["true", "True", "TRUE", "1"];
export const FALSE_VALUES = ["false", "False", "FALSE", "0"];

const [TRUE, FALSE] = [encode("true"), encode("false")];
const JSON_BOOLEAN = new CellGrammar(choice(string("true"), string("false")));

/** What a spreadsheet in another language saves for true and for false. */
const TRANSLATIONS = [
  "vrai wahr verdadero vero verdadeiro waar prawda pravda sant sand sann tosi igaz истина".split(" "),
  "faux falsch falso onwaar fałsz nepravda falskt falsk usann epätosi hamis ложь".split(" "),
];

function words(trueValues: readonly string[], falseValues: readonly string[]): Spelling {
  const index = indexOf([...trueValues, ...falseValues]);
  return {
    read(cell) {
      const found = find(index, cell.text, cell.start, cell.end);
      return found !== ABSENT && cell.become(found < trueValues.length ? TRUE : FALSE);
    },
    verbatim: trueValues.includes("true") && falseValues.includes("false") ? JSON_BOOLEAN : undefined,
  };
}

function inEveryCase(word: string): string[] {
  const [lower, upper] = [word.toLowerCase(), word.toUpperCase()];
  return [word, lower, upper, upper.slice(0, 1) + lower.slice(1)];
}

function asSaved(trueValues: readonly string[], falseValues: readonly string[]): Spelling {
  const [yes, no] = [trueValues, falseValues].map((values) => new Set(values.flatMap(inEveryCase)));
  if (yes.has("true") && no.has("false")) {
    for (const word of TRANSLATIONS[0]) yes.add(word.toUpperCase());
    for (const word of TRANSLATIONS[1]) no.add(word.toUpperCase());
  }
  const only = (these: Set<string>, those: Set<string>): string[] => [...these].filter((word) => !those.has(word));
  return words([...trueValues, ...only(yes, no)], [...falseValues, ...only(no, yes)]);
}

const JSON_WORDS = words(["true"], ["false"]);

export function booleanType(trueValues: readonly string[], falseValues: readonly string[]): FieldType {
  const shown = [...trueValues.slice(0, 1), ...falseValues.slice(0, 1)];
  return {
    name: "boolean",
    expected: shown.map((word) => quote(shorten(word))).join(" or "),
    own: words(trueValues, falseValues),
    saved: [asSaved(trueValues, falseValues)],
    value: "json",
    readConstant: JSON_WORDS.read,
    spell: (value) => (value === "true" ? trueValues : falseValues)[0] ?? value,
    example: String(trueValues.length > 0),
    valueSchema: { type: "boolean" },
  };
}
