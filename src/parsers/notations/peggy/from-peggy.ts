import { GrammarError, type Parser } from "../../../core/index.ts";
import { load } from "./load.ts";

/**
 * A parser from a grammar in Peggy's notation, without code. If the grammar is unsound, this throws a
 * `GrammarError` whose `errors` point into the source.
 *
 * @example parse(fromPeggy('pair = key:$[a-z]+ "=" value:$[0-9]+'), "x=1") // value: { key: "x", value: "1" }
 */
export function fromPeggy(source: string | Uint8Array): Parser {
  const loaded = load(source);
  if (loaded.ok) return loaded.parser;
  const { errors } = loaded;
  const message = errors.map(({ line, column, message }) => `${line}:${column}: ${message}`).join("\n");
  throw new GrammarError(errors[0].code as GrammarError["code"], message, [], errors);
}
