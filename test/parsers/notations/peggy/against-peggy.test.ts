import fc from "fast-check";
import peggy from "peggy";
import t from "tap";
import { decode, encode, readValue, recognize, sample, writeJson } from "../../../../src/core/index.ts";
import { load } from "../../../../src/parsers/notations/peggy/load.ts";

const RUNS = Number(process.env.PEGGY_RUNS ?? 300);
const RULES = ["s", "p", "q"];

// Each piece is written twice: for us, and for Peggy with the action that makes an object of the labels.
const same = (text) => ({ ours: text, theirs: text });
const write = (pieces, template) => ({
  ours: template(...pieces.map(({ ours }) => ours)),
  theirs: template(...pieces.map(({ theirs }) => theirs)),
});

const terminal = fc.constantFrom(
  ...String.raw`"a" "b" 'ab' "aB"i "é" "\x61" "" "(" ")" "," . [ab] [^a] [a-b]i [^\u0042]i [\p{Lu}] [\P{L}é] [,-] []`.split(
    " ",
  ),
  '" "',
  "[ \\t]",
);
const counts = fc.constantFrom("2", "1..", "..", "..2", "1..3", " 2 .. ", "..20", "17..40");

function sequenceOf(items) {
  // Peggy keeps a label in scope inside later groups, so each level of nesting has names of its own.
  const level = 1 + Math.max(...items.map(({ item }) => item.ours.length));
  const marks = items.map(({ mark }, index) => mark.replace("x", `x${level}_${index}`));
  const written = write(
    items.map(({ item }) => item),
    (...texts) => texts.map((text, index) => marks[index] + text).join(" "),
  );
  const labels = marks.filter(Boolean).map((mark) => mark.slice(0, -1));
  if (labels.length === 0 || marks.some((mark) => mark.startsWith("@"))) return written;
  return { ...written, theirs: `${written.theirs} { return { ${labels} } }` };
}

const { choice } = fc.letrec((tie) => ({
  choice: fc
    .array(tie("sequence"), { minLength: 1, maxLength: 3 })
    .map((items) => write(items, (...texts) => texts.join(" / "))),
  sequence: fc
    .array(fc.record({ mark: fc.constantFrom("", "", "", "", "", "x:", "x:", "@", "@x:"), item: tie("prefixed") }), {
      minLength: 1,
      maxLength: 3,
    })
    .map(sequenceOf),
  prefixed: fc
    .tuple(fc.constantFrom("", "", "", "", "", "", "$", "$", "&", "!"), tie("suffixed"))
    .map(([prefix, item]) => write([item], (text) => prefix + text)),
  suffixed: fc.oneof(
    { weight: 6, arbitrary: tie("primary") },
    {
      weight: 4,
      arbitrary: fc
        .tuple(
          tie("primary"),
          fc.oneof(
            fc.constantFrom("?", "*", "+"),
            counts.map((count) => `|${count}|`),
          ),
        )
        .map(([item, suffix]) => write([item], (text) => text + suffix)),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(tie("primary"), counts, tie("primary"))
        .map(([item, count, delimiter]) => write([item, delimiter], (a, b) => `(${a}|${count}, ${b}|)`)),
    },
  ),
  primary: fc.oneof(
    { maxDepth: 2, depthIdentifier: "group" },
    { weight: 12, arbitrary: terminal.map(same) },
    { weight: 2, arbitrary: fc.constantFrom(...RULES).map(same) },
    { weight: 2, arbitrary: tie("choice").map((item) => write([item], (text) => `(${text})`)) },
    { weight: 1, arbitrary: tie("choice").map((item) => write([item], (text) => `("(" @(${text}) ")")`)) },
  ),
}));

const rule = (name) =>
  fc
    .tuple(fc.constantFrom("", "", "", ' "a thing"'), choice)
    .map(([displayName, body]) => write([body], (text) => `${name}${displayName} = ${text}`));
const grammar = fc.tuple(...RULES.map(rule)).map((rules) => write(rules, (...texts) => texts.join("\n")));
const input = fc.string({ unit: fc.constantFrom(..."aaabbAB(), é"), maxLength: 7 });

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
    return { json: JSON.stringify(parser.parse(text) ?? null, (_, value) => value ?? null) };
  } catch (error) {
    if (!error.location) throw error;
    return { offset: encode(text.slice(0, error.location.start.offset)).length };
  }
}

function ourAnswer(parser, text, engine) {
  const result = recognize(parser, encode(text), { engine });
  if (!result.ok) return { offset: result.fault.offset };
  const json = decode(writeJson(result.tape, { maxOutputBytes: 2 ** 24 }));
  return json === JSON.stringify(readValue(result.tape)) ? { json } : { json, value: readValue(result.tape) };
}

t.test("random grammars accept, fail and give values as in Peggy", async (t) => {
  const seen = { sound: 0, unsound: 0, accepted: 0, rejected: 0 };
  const property = fc.property(grammar, fc.array(input, { minLength: 8, maxLength: 8 }), ({ ours, theirs }, inputs) => {
    const [loaded, peer] = [load(ours), generate(theirs)];
    // Peggy also refuses some grammars that are sound, since it does not see what can never match.
    if (!peer && !loaded.ok) seen.unsound++;
    if (!peer) return;
    if (!loaded.ok && loaded.errors[0].code === "too_costly") return;
    if (!loaded.ok) throw new Error(`only Peggy takes it: ${loaded.errors[0].message}`);
    seen.sound++;
    // Peggy takes exponential time on longer ones.
    const samples = sample(loaded.parser, { count: 4 }).filter(
      (text) => text.length < 12 && !/[^\0-\uffff]/u.test(text),
    );
    for (const text of [...inputs, ...samples, ...samples.map((each) => each.slice(0, -1))]) {
      const expected = theirAnswer(peer, text);
      seen["json" in expected ? "accepted" : "rejected"]++;
      for (const engine of ["interpreted", "compiled"]) {
        const [ours, theirs] = [ourAnswer(loaded.parser, text, engine), expected].map((each) => JSON.stringify(each));
        if (ours !== theirs) throw new Error(`${engine}, on ${JSON.stringify(text)}: ${ours}, but Peggy: ${theirs}`);
      }
    }
  });
  fc.assert(property, { seed: Number(process.env.PEGGY_SEED ?? 1), numRuns: RUNS });
  for (const [what, count] of Object.entries(seen)) t.ok(count > RUNS / 10, `${count} ${what}`);
});

t.test("case is ignored for the same letters as in Peggy", async (t) => {
  const letters = [..."aAkK\u212asSſßẞiIıİσςΣµμΜǅǆǄéÉåÅ\u212bᾀᾈωΩ\u2126"];
  const differences = [];
  for (const letter of letters)
    for (const form of [`"${letter}"i`, `[${letter}]i`, `[^${letter}]i`, `[${letter}]iu`]) {
      const [ours, theirs] = [load(`s = ${form}`).parser, peggy.generate(`s = ${form}`)];
      for (const text of letters)
        if (ourAnswer(ours, text, "interpreted").json !== theirAnswer(theirs, text).json)
          differences.push(`${form} ${text}`);
    }
  // Peggy's answer for a sigma depends on its place in the word; ours takes both small forms everywhere.
  t.strictSame(differences, ['"σ"i ς', '"ς"i σ', '"ς"i Σ', '"Σ"i ς']);
});
