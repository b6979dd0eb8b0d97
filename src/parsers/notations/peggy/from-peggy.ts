import { GrammarError, type Parser } from "../../../core/index.ts";
import type { Entry } from "../../document/entry.ts";
import { servedAs } from "./entry.ts";
import { type LoadOptions, load } from "./load.ts";
import { once } from "./once.ts";

const OPTION_TYPES = new Map([
  ["trustCode", "boolean"],
  ["start", "string"],
]);

const files = new WeakMap<Parser, () => Entry>();

/** For a parser from `fromPeggy`, its file as the service reads it: with its limit on depth, and trusted code's JSON. */
export const entryBehind = (parser: Parser): Entry | undefined => files.get(parser)?.();

/**
 * A parser from a grammar in Peggy's notation. If the grammar is unsound, or has code that would have to run and is
 * not trusted, this throws a `GrammarError` whose `errors` point into the source.
 *
 * @example parse(fromPeggy('pair = key:$[a-z]+ "=" value:$[0-9]+'), "x=1") // value: { key: "x", value: "1" }
 */
export function fromPeggy(source: string | Uint8Array, options: LoadOptions = {}): Parser {
  // `sources.map(fromPeggy)` passes an index, which has no entries.
  for (const [name, value] of Object.entries(options)) {
    const type = OPTION_TYPES.get(name);
    if (!type) throw new TypeError(`unknown option ${name}; use trustCode or start`);
    if (value !== undefined && typeof value !== type) throw new TypeError(`${name} must be a ${type}`);
  }
  const loaded = load(source, options);
  if (loaded.ok) {
    files.set(
      loaded.parser,
      once(() => servedAs("the grammar", loaded)),
    );
    return loaded.parser;
  }
  const { errors } = loaded;
  const message = errors.map(({ line, column, message }) => `${line}:${column}: ${message}`).join("\n");
  throw new GrammarError(errors[0].code as GrammarError["code"], message, [], errors);
}
