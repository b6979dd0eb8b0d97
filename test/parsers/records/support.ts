import { decode } from "../../../src/core/index.ts";
import { resolveOptions } from "../../../src/parsers/document/options.ts";
import { defaultLimits, readDocument } from "../../../src/parsers/document/read-document.ts";
import { entryOf } from "../../../src/parsers/entry-of.ts";
import { advance, checkPass, markOf, verdictOf, writePass } from "../../../src/parsers/records/passes.ts";

function routed(route) {
  const [grammar, query] = route.split("?");
  const entry = entryOf(grammar);
  return { entry, options: resolveOptions(entry, Object.fromEntries(new URLSearchParams(query))) };
}

/** All that a reply would hold, for a document in memory. */
export function whole(route, bytes, context = {}) {
  const { entry, options } = routed(route);
  const read = (ndjson) => readDocument(entry, Buffer.from(bytes), options, { ...defaultLimits, ...context, ndjson });
  const outcome = read(false);
  if (outcome.kind !== "accepted") return outcome;
  const { json: lines, counts } = read(true);
  const { kind, warnings, json, rejects } = outcome;
  const written = { value: decode(json), rejects: rejects ? decode(rejects) : "[]", ndjson: decode(lines) };
  return { kind, warnings, options: outcome.options, counts, ...written };
}

/**
 * The same, for a document that is read `stepBytes` at a time. The pass is copied at every step, as if it went to another
 * thread, and the reply is written in pieces that are cut at every `markEvery`th step.
 */
export function inSteps(route, input, { stepBytes, markEvery = Infinity, ...limits }) {
  const { entry, options } = routed(route);
  const bytes = Buffer.from(input);
  const context = { maxDepth: defaultLimits.maxDepth, ...limits };
  const marks = [];
  function run(pass) {
    let [written, end] = ["", pass.position];
    for (let step = 1; !pass.done; step++) {
      if (pass.wants > 0) end = Math.min(end + stepBytes, bytes.length);
      const given = Buffer.from(bytes.subarray(pass.position, pass.wants > 0 ? end : pass.position));
      written += decode(advance(entry, pass, given, pass.position + given.length === bytes.length, context));
      given.fill(0);
      pass = structuredClone(pass);
      if (!pass.form && step % markEvery === 0) marks.push(markOf(pass));
    }
    return { pass, written };
  }
  const { pass: checked } = run(checkPass(options));
  const verdict = verdictOf(checked);
  if (verdict.kind !== "accepted") return verdict;
  const cuts = [undefined, ...marks.filter(Boolean)];
  const write = (form) =>
    cuts.map((from, index) => run(writePass(checked, form, from, cuts[index + 1])).written).join("");
  return { ...verdict, value: write("value"), rejects: write("rejects"), ndjson: write("ndjson") };
}
