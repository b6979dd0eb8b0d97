import Ajv from "ajv/dist/2020.js";
import peggy from "peggy";
import t from "tap";
import {
  decode,
  encode,
  readValue,
  recognize,
  sample,
  stringify,
  valueSchemaOf,
  writeJson,
} from "../../../../src/core/index.ts";
import { load } from "../../../../src/parsers/notations/peggy/load.ts";
import { forPeggy, forUs, offsetOf, randomGrammar, randomInput, randomOf } from "./random-grammars.ts";

const GRAMMARS = 20 * Number(process.env.RUNS ?? 1);

/** Peggy's own check for empty loops does not look inside a loop, so it is run again on every part. */
function checkInnerLoops(ast, options, session) {
  const { reportInfiniteRepetition } = Object.fromEntries(peggy.compiler.passes.check.map((pass) => [pass.name, pass]));
  const rules = [...ast.rules];
  JSON.stringify(ast, (_, node) => {
    if (/^(repeated|\w+_or_more)$/.test(node?.type)) rules.push({ type: "rule", name: "", expression: node });
    return node;
  });
  reportInfiniteRepetition({ ...ast, rules }, options, session);
}

function generate(source) {
  try {
    return peggy.generate(source, { plugins: [{ use: ({ passes }) => passes.check.push(checkInnerLoops) }] });
  } catch (error) {
    // Some left recursion overflows its stack.
    if (error instanceof peggy.GrammarError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function theirAnswer(parser, text) {
  try {
    return { value: parser.parse(text) };
  } catch (error) {
    if (!error.location) throw error;
    return { offset: offsetOf(text, error.location.start.offset) };
  }
}

function ourAnswer(parser, text, engine, code = "none") {
  const result = recognize(parser, encode(text), { engine });
  if (!result.ok) return { offset: result.fault.offset };
  try {
    const value = readValue(result.tape);
    if (code === "trusted") return { value };
    const written = JSON.parse(decode(writeJson(result.tape, { maxOutputBytes: 2 ** 24 })));
    return JSON.stringify(written) === JSON.stringify(JSON.parse(stringify(value)))
      ? { value: written }
      : { written, value };
  } finally {
    result.tape.release();
  }
}

/** Peggy also runs actions on paths that fail, so turns are compared by their order. Only trusted code sees `undefined`. */
function spell(answer, code) {
  const turns = new Set();
  JSON.stringify(answer, (key, value) => (key === "turn" ? void turns.add(value) : value));
  const order = [...turns].sort((a, b) => a - b);
  const nothing = code === "trusted" ? "(undefined)" : null;
  return JSON.stringify(answer, (key, value) =>
    key === "turn" ? order.indexOf(value) : value === undefined ? nothing : value,
  );
}

/** Loads the grammar without the alternatives that it was warned of, which must make no difference. */
function withoutDeadAlternatives(source, loaded, options) {
  const dead = loaded.findWarnings().filter(({ code }) => code === "dead_alternative");
  let bytes = Buffer.from(source);
  for (const { offset } of dead.reverse())
    bytes = Buffer.concat([bytes.subarray(0, offset), Buffer.from("[] "), bytes.subarray(offset)]);
  return dead.length > 0 ? load(bytes, options).parser : undefined;
}

const ajv = new Ajv.default({ strict: false, code: { optimize: false }, validateSchema: false });

for (const code of ["none", "described", "trusted"])
  t.test(`random grammars accept, fail and give values as in Peggy, with code: ${code}`, async (t) => {
    const random = randomOf(Number(process.env.SEED ?? 1));
    const options = { trustCode: code === "trusted" };
    const seen = { sound: 0, unsound: 0, accepted: 0, rejected: 0, warned: 0 };
    while (seen.sound < GRAMMARS) {
      const source = randomGrammar(random, code);
      const loaded = load(forUs(source), options);
      if (!loaded.ok && /unsupported|too_costly/.test(loaded.errors.map(({ code }) => code))) continue;
      // Peggy takes no left recursion. It also refuses some sound grammars, since it does not see what can never match.
      const peer = generate(forPeggy(source));
      if (!peer && !loaded.ok) seen.unsound++;
      if (!peer) continue;
      if (!loaded.ok) throw new Error(`only Peggy takes it: ${loaded.errors[0].message}\n${source}`);
      seen.sound++;

      const fits = ajv.compile(valueSchemaOf(loaded.parser));
      const pruned = withoutDeadAlternatives(forUs(source), loaded, options);
      if (pruned) seen.warned++;
      // Peggy takes exponential time on longer ones.
      const samples = sample(loaded.parser, { count: 5 }).filter(
        (text) => text.length < 12 && !/[^\0-\uffff]/u.test(text),
      );
      for (const text of [
        ...random.some(6, 6, () => randomInput(random)),
        ...samples,
        ...samples.map((each) => each.slice(0, -1)),
      ]) {
        const expected = theirAnswer(peer, text);
        seen["value" in expected ? "accepted" : "rejected"]++;
        const fail = (why) => {
          throw new Error(`on ${JSON.stringify(text)}, ${why}\n${source}`);
        };
        for (const engine of ["interpreted", "compiled"]) {
          const answer = ourAnswer(loaded.parser, text, engine, code);
          const [ours, theirs] = [spell(answer, code), spell(expected, code)];
          if (ours !== theirs) fail(`${engine} gives ${ours}, but Peggy ${theirs}`);
          if ("value" in answer && !fits(answer.value)) fail(`${ours} does not fit the schema`);
        }
        const still = pruned && ourAnswer(pruned, text, "interpreted", code);
        if (still && "value" in expected && spell(still, code) !== spell(expected, code))
          fail("a dead alternative is alive");
      }
    }
    for (const [what, count] of Object.entries(seen)) t.ok(count >= GRAMMARS / 10, `${count} ${what}`);
  });

t.test("Peggy has no left recursion, so there a described action is compared with the same one run", async (t) => {
  const random = randomOf(Number(process.env.SEED ?? 1));
  let [grammars, inputs] = [0, 0];
  while (grammars < GRAMMARS) {
    const source = randomGrammar(random, "left-recursive");
    const { parser } = load(forUs(source));
    if (!parser) continue;
    grammars++;
    const run = load(`{}${forPeggy(source)}`, { trustCode: true }).parser;
    const fits = ajv.compile(valueSchemaOf(parser));
    for (const text of sample(parser, { count: 8 })) {
      inputs++;
      const expected = spell(ourAnswer(run, text, "interpreted", "trusted"), "described");
      for (const engine of ["interpreted", "compiled"]) {
        const answer = ourAnswer(parser, text, engine);
        if (spell(answer, "described") !== expected || !fits(answer.value))
          throw new Error(
            `on ${JSON.stringify(text)}, ${engine} gives ${JSON.stringify(answer)}, not ${expected}\n${source}`,
          );
      }
    }
  }
  t.ok(inputs > 3 * GRAMMARS, `${inputs} inputs`);
});

t.test("case is ignored for the same letters as in Peggy", async (t) => {
  const letters = [..."aAkK\u212asSſßẞiIıİσςΣµμΜǅǆǄéÉåÅ\u212bᾀᾈωΩ\u2126"];
  const differences = [];
  for (const letter of letters)
    for (const form of [`"${letter}"i`, `[${letter}]i`, `[^${letter}]i`, `[${letter}]iu`]) {
      const [ours, theirs] = [load(`s = ${form}`).parser, peggy.generate(`s = ${form}`)];
      for (const text of letters)
        if (ourAnswer(ours, text, "interpreted").value !== theirAnswer(theirs, text).value)
          differences.push(`${form} ${text}`);
    }
  // Peggy's answer for a sigma depends on its place in the word; ours takes both small forms everywhere.
  t.strictSame(differences, ['"σ"i ς', '"ς"i σ', '"ς"i Σ', '"Σ"i ς']);
});
