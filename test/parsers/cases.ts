import { parseDocument } from "../../src/parsers/index.ts";

/** Reads `input` as `POST /parse/<route>` would. */
export function read(route, input, limits) {
  const [grammar, query] = route.split("?");
  const result = parseDocument(grammar, input, Object.fromEntries(new URLSearchParams(query)), limits);
  return result.ok
    ? { ...result, value: JSON.parse(result.json), codes: result.warnings.map(({ code }) => code) }
    : result;
}

export function cases(t) {
  const name = (route, input) => `${route} ${JSON.stringify(String(input).slice(0, 60))}`;
  return {
    /** The value, and exactly these warnings. */
    accepts(route, input, value, ...codes) {
      const result = read(route, input);
      t.strictSame(result.errors ?? { value: result.value, codes: result.codes }, { value, codes }, name(route, input));
    },
    writes: (route, input, json) => t.equal(read(route, input).json, json, name(route, input)),
    rejects: (route, input, first) => t.match(read(route, input).errors?.[0], first, name(route, input)),
  };
}
