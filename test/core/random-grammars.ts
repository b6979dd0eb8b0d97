// Random grammars, each built twice: with the combinators, and as a naive recursive PEG evaluator.
import fc from "fast-check";
import { repeatOf } from "../../src/core/grammar/bounds.ts";
import { captured } from "../../src/core/grammar/node.ts";
import { graded } from "../../src/core/grammar/parser.ts";
import * as c from "../../src/core/index.ts";

const LETTERS = ["a", "b", "c", "é", "😀"];
const RULES = 2;

const letter = fc.constantFrom("a", "a", "a", "b", "b", "b", ...LETTERS);
const word = (minLength, maxLength) => fc.array(letter, { minLength, maxLength }).map((letters) => letters.join(""));

/** Short random inputs, and periodic ones. */
export const input = fc.oneof(
  word(0, 6),
  fc.tuple(word(1, 3), fc.nat(6), word(0, 2)).map(([unit, times, end]) => unit.repeat(times) + end),
);

/** Numbers below a bound, the same for the same seed. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
    return ((Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) % bound) | 0;
  };
  const pick = (...items) => items[below(items.length)];
  const letter = () => pick("a", "a", "a", "b", "b", "b", "é", ...LETTERS);
  const word = (least, most) => Array.from({ length: least + below(most - least + 1) }, letter).join("");
  return { below, pick, letter, word };
}

const UNARY = [
  "optional",
  "many",
  "many",
  "many1",
  "text",
  "lookahead",
  "not",
  "label",
  "opaque",
  "commit",
  "map",
  "joined",
];
const BINARY = ["sepBy", "sepBy1", "manyTill", "committed", "lexeme", "between", "fold", "record", "spread", "steps"];

/** A description for `build`: a root, and the bodies of the rules. It may be left-recursive. */
export function describe({ below, pick, letter, word }, binary = BINARY) {
  const leaf = () => {
    const roll = below(17);
    if (roll < 8) return ["char", letter()];
    if (roll < 11) return ["rule", below(RULES)];
    if (roll < 13) return ["takeWhile", word(1, 2)];
    if (roll < 15) return ["noneOf", word(0, 2)];
    return roll < 16 ? ["string", word(0, 3)] : [pick("pure", "fail", "eof", "position")];
  };
  const term = (depth) => {
    if (depth === 0 || below(4) === 0) return leaf();
    const [roll, inner] = [below(19), () => term(depth - 1)];
    if (roll < 9) return [pick("seq", "choice"), Array.from({ length: 2 + below(2) }, inner)];
    if (roll < 14) return [pick(...UNARY), inner()];
    return roll < 18 ? [pick(...binary), inner(), inner()] : ["repeat", inner(), below(3), pick(0, 1, 3, 21)];
  };
  return [term(2 + below(2)), Array.from({ length: RULES }, () => term(1 + below(3)))];
}

const grammarsOf = (binary) =>
  fc
    .noBias(fc.noShrink(fc.nat()))
    .map((seed) => describe(randomFrom(seed), binary))
    .filter((description) => isSound(c.seq(...build(description).parts)));

/** Sound descriptions. Those with `bind` or a long lookahead's value are dynamic. */
export const grammar = grammarsOf([...BINARY, "bind"]);
export const linearGrammar = grammarsOf(BINARY).filter((each) => c.verify(build(each).parser).time === "linear");

export function isSound(parser) {
  try {
    return Boolean(c.verify(parser));
  } catch (error) {
    if (error.code === "left_recursion" || error.code === "too_costly") return false;
    throw error;
  }
}

const capture = (index, spread) => (spread ? { kind: "spread", of: capture(index) } : { kind: "capture", index });
const fixed = (value) => ({ kind: "fixed", value });
const listOf = (...items) => ({ kind: "list", items });
const templated = (template, ...parsers) =>
  graded(c.filled(template, c.sequenceOf(...parsers.map(({ node }) => node))), c.seq(...parsers).grade);

// Thrown inside the naive evaluator.
const COMMITTED = Symbol("committed");
const TOO_SLOW = Symbol("too slow");

/** With `leaves` in place of the forms of those names: the parser, all its parts, and `naive(text)`, which gives `{ ok, value, end, furthest }` in bytes, or gives up. */
export function build([root, bodies], leaves = {}) {
  const parts = [];
  const naiveRules = [];
  let references = [];
  let state = {};

  const no = (at) => {
    if (state.quiet === 0) state.furthest = Math.max(state.furthest, at);
    return { ok: false, at };
  };
  const yes = (at, value) => ({ ok: true, at, value });
  const bytesBefore = (at) => Buffer.byteLength(state.letters.slice(0, at).join(""));
  const one = (test) => (at) =>
    at < state.letters.length && test(state.letters[at]) ? yes(at + 1, state.letters[at]) : no(at);
  const mapped = (run, change) => (at) => {
    const result = run(at);
    return result.ok ? yes(result.at, change(result.value, at, result.at)) : result;
  };
  const inTurn = (runs) => (at) => {
    const values = [];
    for (const run of runs) {
      const result = run(at);
      if (!result.ok) return result;
      values.push(result.value);
      at = result.at;
    }
    return yes(at, values);
  };
  const firstOf = (runs) => (at) => {
    for (const run of runs) {
      const result = run(at);
      if (result.ok) return result;
    }
    return { ok: false, at };
  };
  const repeated = (run, min, max) => (at) => {
    const values = [];
    while (values.length < max) {
      const result = run(at);
      if (!result.ok && values.length < min) return result;
      if (!result.ok) break;
      values.push(result.value);
      at = result.at;
    }
    return yes(at, values);
  };
  const quietly = (run, at) => {
    state.quiet++;
    const result = run(at);
    state.quiet--;
    return result;
  };
  const separated = (item, separator) =>
    mapped(inTurn([item, repeated(inTurn([separator, item]), 0, Infinity)]), ([first, rest]) => [
      first,
      ...rest.map((pair) => pair[1]),
    ]);
  const textOf = (run) => mapped(run, (_, from, to) => state.letters.slice(from, to).join(""));

  const consuming = (term) => {
    const both = make(term);
    return both[0].grade.consumes === "always" ? both : make(["seq", [["char", "a"], term]]);
  };

  const FORMS = {
    char: (letter) => [c.char(letter), one((each) => each === letter)],
    noneOf: (letters) => [c.noneOf(letters), one((each) => !letters.includes(each))],
    takeWhile: (letters) => [
      c.takeWhile(letters),
      textOf(
        repeated(
          one((each) => letters.includes(each)),
          0,
          Infinity,
        ),
      ),
    ],
    string: (text) => [
      c.string(text),
      (at) => (state.letters.slice(at).join("").startsWith(text) ? yes(at + [...text].length, text) : no(at)),
    ],
    pure: () => [c.pure(7), (at) => yes(at, 7)],
    fail: () => [c.fail("no"), no],
    eof: () => [c.eof, (at) => (at === state.letters.length ? yes(at, null) : no(at))],
    position: () => [c.position, (at) => yes(at, bytesBefore(at))],
    rule: (index) => [references[index], (at) => naiveRules[index](at)],
    seq: (items, all = items.map(make)) => [c.seq(...all.map(([p]) => p)), inTurn(all.map(([, run]) => run))],
    choice: (items, all = items.map(make)) => [c.choice(...all.map(([p]) => p)), firstOf(all.map(([, run]) => run))],
    optional: (term, [p, run] = make(term)) => [c.optional(p), firstOf([run, (at) => yes(at, null)])],
    many: (term, [p, run] = consuming(term)) => [c.many(p), repeated(run, 0, Infinity)],
    many1: (term, [p, run] = consuming(term)) => [c.many1(p), repeated(run, 1, Infinity)],
    text: (term, [p, run] = make(term)) => [c.text(p), textOf(run)],
    lookahead: (term, [p, run] = make(term)) => [c.lookahead(p), (at) => ({ ...run(at), at })],
    not: (term, [p, run] = make(term)) => [c.notFollowedBy(p), (at) => (quietly(run, at).ok ? no(at) : yes(at, null))],
    label: (term, [p, run] = make(term)) => [
      c.label("it", p),
      (at, result = run(at)) => (result.ok ? result : { ...no(at), ...result }),
    ],
    opaque: (term, [p, run] = make(term)) => [
      c.opaque("it", p),
      (at, result = quietly(run, at)) => (result.ok ? result : { ...no(at), ...result }),
    ],
    commit: (term, [p, run] = make(term)) => [
      c.commit(p),
      (at) => {
        const result = run(at);
        if (result.ok) return result;
        state.furthest = Math.max(state.furthest, result.at);
        throw COMMITTED;
      },
    ],
    repeat: (term, min, more, [p, run] = make(term)) => [
      graded(captured({ kind: "list" }, repeatOf(p.node, min, min + more)), c.grades.fallible),
      repeated(run, min, min + more),
    ],
    sepBy: (a, b, [p, run] = make(a), [q, next] = consuming(b)) => [
      c.sepBy(p, q),
      firstOf([separated(run, next), (at) => yes(at, [])]),
    ],
    sepBy1: (a, b, [p, run] = consuming(a), [q, next] = make(b)) => [c.sepBy1(p, q), separated(run, next)],
    manyTill: (a, b, [p, run] = consuming(a), [q, end] = make(b)) => [
      c.manyTill(p, q),
      mapped(
        inTurn([repeated((at) => (quietly(end, at).ok ? { ok: false, at } : run(at)), 0, Infinity), end]),
        ([items]) => items,
      ),
    ],
    committed: (a, b, [p, run] = make(a), [q, next] = make(b)) => [
      c.committedChoice(p, q),
      (at, result = run(at)) => (result.ok || result.at > at ? result : next(at)),
    ],
    lexeme: (a, b, [p, run] = make(a), [q, next] = make(b)) => [
      c.lexeme(p, q),
      mapped(inTurn([run, next]), ([value]) => value),
    ],
    between: (a, b, [p, run] = make(a), [q, next] = make(b)) => [
      c.between(p, q, p),
      mapped(inTurn([run, next, run]), ([, value]) => value),
    ],
    record: (a, b, [p, run] = make(a), [q, next] = make(b)) => [
      c.record({ x: p, is: "pair", y: q }),
      mapped(inTurn([run, next]), ([x, y]) => ({ x, is: "pair", y })),
    ],
    fold: (a, b, [p, run] = make(a), [q, next] = consuming(b)) => [
      c.fold(p, "left", { is: "node", right: q }),
      mapped(inTurn([run, repeated(next, 0, Infinity)]), ([first, rest]) =>
        rest.reduce((left, right) => ({ is: "node", left, right }), first),
      ),
    ],
    map: (term, [p, run] = make(term)) => [c.map(p, (value) => [value]), mapped(run, (value) => [value])],
    joined: (term, [p, run] = consuming(term)) => [
      templated({ kind: "join", of: listOf(fixed('"'), capture(0)) }, c.many(c.text(p))),
      mapped(textOf(repeated(run, 0, Infinity)), (text) => `"${text}`),
    ],
    spread: (a, b, [p, run] = make(a), [q, next] = consuming(b)) => [
      templated(listOf(capture(1, "spread"), capture(0), capture(2, "spread")), p, c.many(q), c.seq()),
      mapped(inTurn([run, repeated(next, 0, Infinity)]), ([first, rest]) => [...rest, first]),
    ],
    steps: (a, b, [p, run] = consuming(a), [q, next] = consuming(b)) => [
      graded(
        c.foldOf(c.seq().node, [
          { template: listOf({ kind: "spread", of: { kind: "previous" } }, capture(0)), item: p.node },
          { template: listOf(capture(0), { kind: "previous" }), item: q.node },
        ]),
        c.grades.flexible,
      ),
      mapped(
        repeated(
          firstOf([mapped(run, (item) => (all) => [...all, item]), mapped(next, (item) => (all) => [item, all])]),
          0,
          Infinity,
        ),
        (changes) => changes.reduce((all, change) => change(all), []),
      ),
    ],
    bind: (a, b, [p, run] = make(a), [q, next] = make(b)) => [
      c.bind(p, (first) => (first === "b" ? c.fail("no") : c.map(q, (second) => [first, second]))),
      (at, result = run(at)) => {
        if (!result.ok) return result;
        return result.value === "b" ? no(result.at) : mapped(next, (second) => [result.value, second])(result.at);
      },
    ],
  };

  function make([form, ...operands]) {
    const [parser, run] = (leaves[form] ?? FORMS[form])(...operands);
    parts.push(parser);
    return [
      parser,
      (at) => {
        if (++state.parts > 50_000) throw TOO_SLOW;
        return run(at);
      },
    ];
  }

  const define = (body, index) => (all) => {
    references = Object.values(all);
    const [parser, run] = consuming(body);
    naiveRules[index] = run;
    return parser;
  };
  c.rules(Object.fromEntries(bodies.map((body, index) => [`r${index}`, define(body, index)])));
  const [parser, run] = make(root);

  function naive(text) {
    state = { letters: [...text], furthest: 0, quiet: 0, parts: 0 };
    try {
      const { ok, at, value } = run(0);
      return { ok, value, end: bytesBefore(at), furthest: bytesBefore(state.furthest) };
    } catch (error) {
      if (error === TOO_SLOW) return undefined;
      if (error !== COMMITTED) throw error;
      return { ok: false, furthest: bytesBefore(state.furthest) };
    }
  }
  return { parser, parts, naive };
}

/** What an engine makes of a text, in both outputs. */
export function outcome(parser, text, options) {
  const result = c.recognize(parser, typeof text === "string" ? c.encode(text) : text, options);
  if (!result.ok) return result;
  const json = c.decode(c.writeJson(result.tape, { maxOutputBytes: 2 ** 28 }));
  const value = c.readValue(result.tape);
  result.tape.release();
  return { ok: true, end: result.end, value, json };
}

/** Runs a property from a fixed seed. `RUNS=20` makes twenty times as many cases. */
export function check(numRuns, ...property) {
  fc.assert(fc.property(...property), { seed: 20_261_220, numRuns: numRuns * Number(process.env.RUNS ?? 1) });
}
