// The property of a whole parse, for one random grammar: whichever engine runs, and whenever it falls back on
// remembering, the answer is the same, and all the work is linear.
import assert from "node:assert/strict";
import * as c from "../../src/core/index.ts";
import { weigh } from "../../src/core/run/input.ts";
import { TUNING } from "../../src/core/run/registers.ts";
import { CHEAP } from "../../src/core/verify/infer-costs.ts";
import { build, describe, isSound, randomFrom } from "./random-grammars.ts";

/** Remembers everything from the first step back, and logs every checkpoint. */
export const EAGER = { ...TUNING, creditPerByte: 0, worthRemembering: 0, waypointBytes: 1, checkpointBytes: 0 };
export const NEVER = { ...EAGER, worthRemembering: 2 ** 30 };

/** Each with the steps that it may take for each part and byte. The theory allows more; these hold with room to spare. */
const FALL_BACKS = [
  [EAGER, 8],
  [EAGER, 8],
  [{ ...EAGER, creditPerByte: 1, worthRemembering: 3, waypointBytes: 4 }, 16],
  // A table that is emptied again and again may refuse the input, but must not change the answer.
  [{ ...EAGER, tableEntries: 50 }, 64],
  // A loop that reads again inside another can go a block of 64 bytes in each before it meets a waypoint.
  [TUNING, 1024],
];

const sizes = new WeakMap();

/**
 * The parts; the tests of each cheap part at each of its uses, since those are run again and never remembered; and the
 * most parts that can match in a row without consuming, which sharing multiplies.
 */
function sizeOf(plan) {
  if (sizes.has(plan)) return sizes.get(plan);
  const { parts, lexer } = plan;
  const used = [parts[0], ...parts.flatMap(({ cost, children }) => (cost > CHEAP ? children : []))];
  const idle = new Map();
  const idleOf = (part) => {
    const inner = idle.has(part) || !part.mayBeEmpty ? [] : c.leadingChildren(part).map(idleOf);
    const together = part.node.kind === "choice" ? Math.max(0, ...inner) : inner.reduce((a, b) => a + b, 0);
    if (!idle.has(part)) idle.set(part, 1 + together);
    return idle.get(part);
  };
  const own = used.reduce((size, { cost }) => size + (cost > CHEAP ? 0 : cost), parts.length);
  return sizes.set(plan, own + Math.max(...parts.map(idleOf)) + (lexer ? sizeOf(c.planOf(lexer.node)) : 0)).get(plan);
}

/**
 * A parse to both outputs, which throws if it takes more than `constant` steps for each part and byte. Lexing,
 * recognizing and explaining count their own steps. Building a value takes one for each capture and for each byte
 * under it, and writing JSON one for each byte.
 */
export function metered(parser, text, options, constant) {
  const bytes = c.encode(text);
  const meter = new c.Meter(constant * sizeOf(c.planOf(parser.node)) * (bytes.length + 1));
  const result = c.recognize(parser, bytes, { ...options, meter });
  assert.ok(meter.steps <= meter.budget, `recognizing is not linear on ${text} with ${JSON.stringify(options)}`);
  if (!result.ok) return result;
  try {
    const json = c.writeJson(result.tape, { maxOutputBytes: 2 ** 28 });
    const work = weigh(result.tape, c.ROOT, (start, end) => end - start) + json.length;
    assert.ok(
      meter.steps + work <= meter.budget,
      `the value is not linear: ${meter.steps} + ${work} > ${meter.budget}`,
    );
    return { ok: true, end: result.end, json: c.decode(json), value: c.stringify(c.readValue(result.tape)) };
  } finally {
    result.tape.release();
  }
}

/** Tokens of one character, long ones as text and as a list, and one that the lexer has to go back over. */
const tokens = c.lexer({
  a: c.char("a"),
  b: c.many1(c.char("b")),
  c: c.takeWhile1("c"),
  é: c.choice(c.text(c.seq(c.takeWhile1("é"), c.char("😀"))), c.char("é")),
  "😀": c.takeWhile1("😀"),
});
const tokensAmong = (test) => c.oneOf(Object.keys(tokens).flatMap((name) => (test(name) ? [tokens[name]] : [])));
const anyToken = tokensAmong(() => true);
const OVER_TOKENS = {
  char: (letter) => [tokens[letter]],
  noneOf: (letters) => [tokensAmong((name) => !letters.includes(name))],
  takeWhile: (letters) => [c.text(c.many(tokensAmong((name) => letters.includes(name))))],
  string: (text) => [c.seq(...[...text].map((letter) => tokens[letter]))],
};

/** Throws if the property fails for this seed's grammar. Gives what kinds of case it was, or nothing if it is not linear. */
export function checkWholeParse(seed, { fallBacks = FALL_BACKS, compiling = true } = {}) {
  const random = randomFrom(seed);
  const { below, pick, word } = random;
  const lexed = below(5) === 0;
  const { parser: inner, naive } = build(describe(random), lexed ? OVER_TOKENS : {});
  // Trying a grammar at every position, and then something else, is what makes reading again add up.
  const [any, rare] = lexed ? [anyToken, tokens.c] : [c.anyChar, c.char("c")];
  const parser = pick(
    () => inner,
    () => c.many(c.choice(c.seq(any, inner, rare), any)),
    () => c.many(c.choice(c.seq(any, inner, rare), c.seq(any, inner))),
  )();
  if (!isSound(parser) || c.verify(parser).time !== "linear") return undefined;

  const kinds = new Set([c.verify(parser).strategy, lexed ? "over tokens" : "over characters"]);
  // A failure that is too cheap to account for can lie 256 bytes ahead, so only longer texts use checkpoints.
  const long = word(1, 3).repeat(pick(20, 20, 60, 200)) + word(0, 3);
  for (const text of [word(0, 6), word(4, 24), long]) {
    const [tuning, constant] = pick(...fallBacks);
    const options = { prefix: below(2) === 0, maxDepth: pick(0, 1, 2, 10_000, 10_000, 10_000) };
    const wanted = metered(
      parser,
      text,
      { ...options, engine: "interpreted", tuning: fallBacks[0][0] },
      fallBacks[0][1],
    );
    const got = metered(
      parser,
      text,
      { ...options, engine: below(6) > 0 && compiling ? "counted" : "interpreted", tuning },
      constant,
    );
    if (tuning.tableEntries < TUNING.tableEntries && got.fault?.code === "too_costly") continue;
    assert.deepEqual(got, wanted, `on ${text}`);
    assert.equal(got.json, got.value);
    kinds.add(got.ok ? "accepted" : got.fault.code);

    const plain = parser === inner && !lexed && options.prefix && text !== long && naive(text);
    if (plain && got.fault?.code !== "too_deep")
      assert.deepEqual(
        got.ok ? [got.end, got.json] : got.fault.offset,
        plain.ok ? [plain.end, c.stringify(plain.value)] : plain.furthest,
      );
  }
  return kinds;
}
