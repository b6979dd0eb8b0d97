import peggy from "peggy";
import { parse } from "../../dist/index.js";
import { fromPeggy } from "../../dist/parsers/index.js";
import { RACES, throughJson, totalparse } from "./contenders.ts";
import type { Grammar } from "./inputs.ts";

const nested = (open: string, middle: string, close: string, depth: number): string =>
  open.repeat(depth) + middle + close.repeat(depth);

function among(grammar: Grammar, text: string): Record<string, () => string> {
  const bytes = Buffer.from(text);
  const { peers } = RACES.find((race) => race.grammar === grammar);
  return {
    totalparse: () => totalparse(grammar)(bytes).errors?.[0].code ?? "value",
    ...Object.fromEntries(
      Object.entries(peers).map(([name, read]) => [name, () => throughJson(name, read)(bytes) && "value"]),
    ),
  };
}

const withGrammar = (source: string, text: string): Record<string, () => string> => ({
  totalparse: () => parse(fromPeggy(source), text).errors?.[0].code ?? "value",
  Peggy: () => peggy.generate(source).parse(text) && "value",
});

/** For each input, what each parser makes of it. */
export const HOSTILE: Record<string, () => Record<string, () => string>> = {
  "JSON arrays 10,000 deep": () => among("json", nested("[", "", "]", 10_000)),
  "S-expressions 10,000 deep": () => among("sexp", nested("(", "", ")", 10_000)),
  "Arithmetic 10,000 deep": () => among("arithmetic", nested("(", "1", ")", 10_000)),
  "The textbook expression grammar on `((((((((1))))))))`": () =>
    withGrammar(
      'e = t "+" e / t "-" e / t\nt = f "*" t / f "/" t / f\nf = "(" e ")" / [0-9]+',
      nested("(", "1", ")", 8),
    ),
  '`("a"* "b" / .)*` on 200 kB of `a`': () => withGrammar('s = ("a"* "b" / .)*', "a".repeat(200_000)),
};
