import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import t from "tap";
import { generateRecognizer } from "../../../src/core/compile/recognizer.ts";
import * as c from "../../../src/core/index.ts";
import { fromPeggy } from "../../../src/parsers/index.ts";
import { builtIn } from "../../../src/parsers/registry.ts";
import { build, check, input, linearGrammar, outcome } from "../random-grammars.ts";

const agree = (parser, text, options) =>
  assert.deepEqual(
    outcome(parser, text, { ...options, engine: "compiled" }),
    outcome(parser, text, { ...options, engine: "interpreted" }),
  );

t.test("both engines give the same bytes, values and diagnostics on random grammars", async (t) => {
  const texts = fc.array(input, { minLength: 6, maxLength: 6 });
  t.doesNotThrow(() =>
    check(250, linearGrammar, texts, fc.constantFrom(0, 1, 2, 3, 10_000), (description, sources, maxDepth) => {
      const { parser } = build(description);
      for (const source of sources) for (const prefix of [true, false]) agree(parser, source, { prefix, maxDepth });
    }),
  );
});

t.test("and on long inputs, where errors are explained from checkpoints", async (t) => {
  t.doesNotThrow(() =>
    check(150, linearGrammar, input, input, (description, body, end) => {
      const lines = c.many(c.seq(c.char("<"), build(description).parser, c.takeWhile(c.noneOf("<>")), c.char(">")));
      agree(lines, `${`<${body}>`.repeat(400)}<${end}`);
    }),
  );
});

t.test("and on the built-in grammars, with real-shaped inputs that have been damaged", async (t) => {
  const long = {
    json: (example) => `[${Array(40).fill(`[${Array(3).fill(example)}]`)}]`,
    imp: (example) => Array(40).fill(example).join(";"),
    arithmetic: (example) => Array(120).fill(example).join("+"),
  };
  const damage = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...'"\\,;()[]{}#|\n\r .-e0é'));
  for (const { name, example, variants } of builtIn) {
    const whole = [...(long[name]?.(example) ?? example.repeat(60))];
    t.doesNotThrow(
      () =>
        check(80, fc.constantFrom(...variants.slice(0, 6)), fc.array(damage, { maxLength: 2 }), (parser, edits) =>
          agree(
            parser,
            edits.reduce((text, [at, count, put]) => text.toSpliced(at % text.length, count, put), whole).join(""),
          ),
        ),
      name,
    );
  }
});

t.test("explaining a late error does not interpret the whole input again", async (t) => {
  const meter = new c.Meter();
  const source = c.encode(`{"rows":[${Array(50_000).fill('[1,{"a":"b"}]')},]}`);
  t.has(c.recognize(builtIn[0].variants[0], source, { meter }).fault, {
    offset: source.length - 2,
    expected: ["a value"],
  });
  t.ok(meter.steps < source.length / 10, `${meter.steps} steps`);
});

t.test("the interpreter takes over where the native stack ends", async (t) => {
  const group = c.fix((self) => c.between(c.char("("), c.many(self), c.char(")")));
  const source = "(".repeat(200_000) + ")".repeat(200_000);
  t.equal(outcome(group, source, { maxDepth: 200_000 }).json, source.replaceAll("(", "[").replaceAll(")", "]"));
});

t.test("a tape that is too short for the captures is made again", async (t) => {
  t.equal(outcome(c.many(c.seq(c.seq(c.seq(c.anyChar)))), "x".repeat(1_000_000)).value.length, 1_000_000);
});

t.test("a rule that is read twice adds nothing to the error", async (t) => {
  t.doesNotThrow(() => agree(fromPeggy('S = $W "x" / W / "a"\nW = "a"+ !"q"'), "aaz"));
});

t.test("a grammar's text is only ever matched and written", async (t) => {
  const hostile = `\`\${boom}\`*/\u2028'"\\\0`;
  const parser = c.rule(
    hostile,
    c.label(hostile, c.record({ [hostile]: c.choice(c.string(hostile), c.anyOf(hostile), c.fail(hostile)) })),
  );
  t.equal(outcome(parser, hostile).json, JSON.stringify({ [hostile]: hostile }));
});

t.test("an earlier text neither affects a result nor enters it", async (t) => {
  const words = c.sepBy(c.choice(c.string("abcdefgh"), c.takeWhile(c.noneOf(","))), c.char(","));
  for (const earlier of ["abcdefgh".repeat(9), '"\n\\'.repeat(30), "é".repeat(40)])
    for (let length = 0; length < 40; length++) {
      outcome(words, earlier);
      const text = "abcdefg".repeat(6).slice(0, length);
      assert.equal(outcome(words, text).json, JSON.stringify([text]));
    }
  t.equal(outcome(c.seq(c.string("ab"), c.eof), "ab").json, '["ab",null]');
});

t.test("a callback may parse, while a value is read and while JSON is written", async (t) => {
  const digits = c.many(c.range("0", "9"));
  const inner = c.map(c.takeWhile1("0123456789"), (text) => outcome(digits, text.repeat(2)).json);
  const { value, json } = outcome(c.sepBy(c.seq(c.anyChar, inner, c.anyChar), c.char(",")), "a1b,c23d");
  t.same(value, [
    ["a", '["1","1"]', "b"],
    ["c", '["2","3","2","3"]', "d"],
  ]);
  t.equal(json, JSON.stringify(value));
});

t.test("a matcher sees only its stretch of the text", async (t) => {
  const { tape } = c.recognize(c.takeWhile(c.anyChar), c.encode("12345,é"));
  for (const source of [tape, tape.text]) {
    const whole = c.matcher(c.seq(c.takeWhile1("12345"), c.eof))(source);
    t.same([whole(1, 3), whole(0, 5), whole(0), whole(5, 5)], [3, 5, -1, -1]);
  }
  tape.release();
});

t.test("a matcher splits and sifts alike before and after it is compiled", async (t) => {
  const cell = c.takeWhile(c.noneOf(",\n"));
  const rows = c.many(c.terminated(c.sepBy1(cell, c.char(",")), c.char("\n")));
  const { tape } = c.recognize(rows, c.encode("12.5é,7\n1,x\n2,34\n".repeat(1500)));
  const digits = c.takeWhile1("0123456789");
  const number = c.Matcher.of(digits, c.optional(c.char(".")), c.takeWhile("5é"))(tape);
  const split = () => [number.match(1, 6), number.endOf(0), number.endOf(1), number.endOf(2), number.match(2)].join();
  t.same([...new Set(Array.from({ length: 500 }, split))], ["6,2,3,6,-1"]);

  const grid = new c.Grid();
  grid.reset(tape.text, 1, 4500);
  for (const row of tape.childrenOf(c.ROOT)) grid.rows += Number(grid.load(tape, row, [-1, 0]) === 2);
  const known = new Uint8Array(grid.rows);
  c.Matcher.of(digits)(tape).sift(grid, 0, known);
  t.equal(known.join(""), "101".repeat(1500));
  c.Matcher.of(c.commit(digits))(tape).sift(grid, 0, known);
  t.notOk(known.includes(1), "code that gives up knows nothing");
  t.equal(c.Matcher.of(rows)(tape).match(0), tape.text.length, "and leaves the text as it was");
  tape.release();
});

for (const [what, flags] of [
  ["is missing", ["--import", "data:text/javascript,delete globalThis.WebAssembly"]],
  ["is the only code that can be generated", ["--disallow-code-generation-from-strings"]],
])
  t.test(`parsing works where WebAssembly ${what}`, async (t) => {
    const script = `import { parseDocument } from "${new URL("../../../dist/parsers/index.js", import.meta.url)}";
      console.log(parseDocument("sexp", '(a "b" 1.0)').json)`;
    const printed = execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], { env: {} });
    t.equal(String(printed), '[[{"symbol":"a"},"b",1.0]]\n');
  });

t.test("both engines agree on random sets of characters, alone and in runs", async (t) => {
  const point = fc.oneof(
    fc.nat(0x7f),
    fc.nat(0x7f),
    fc.constantFrom(0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xffff, 0x10000, 0x10ffff),
  );
  const character = point.map((each) => String.fromCodePoint(each));
  const ranges = fc.array(fc.tuple(point, fc.nat(40)), { minLength: 1, maxLength: 9 });
  t.doesNotThrow(() =>
    check(
      150,
      ranges,
      fc.boolean(),
      fc.array(fc.tuple(character, fc.constantFrom(1, 1, 30, 1100)), { maxLength: 40, size: "max" }),
      (spans, negated, pieces) => {
        const listed = c.union(spans.map(([first, more]) => c.span(first, Math.min(first + more, 0x10ffff))));
        const set = c.graded(
          c.captured({ kind: "text" }, { kind: "set", set: negated ? c.invert(listed) : listed }),
          c.grades.conditional,
        );
        agree(
          c.many(c.choice(c.takeWhile1(set), c.seq(c.anyChar))),
          pieces
            .map(([each, times]) =>
              each.repeat(Math.min(times, c.has(listed, each.codePointAt(0)) === negated ? 2 : times)),
            )
            .join(""),
        );
      },
    ),
  );
});

t.test("and on a grammar with more kinds of run than there are maps", async (t) => {
  const runs = Array.from({ length: 180 }, (_, index) =>
    c.takeWhile(String.fromCharCode(97 + (index % 20), 48 + Math.floor(index / 20))),
  );
  t.doesNotThrow(() =>
    agree(c.seq(...runs.map((run) => c.terminated(run, c.char(",")))), `${",".repeat(179)}t8t8tt8,`),
  );
});

t.test("a checkpoint does not hide a far failure inside a lookahead", async (t) => {
  const peek = c.lookahead(c.seq(c.char("b"), c.skipMany(c.noneOf("!")), c.char("!")));
  const pairs = c.many(c.choice(c.seq(peek, c.char("x")), c.seq(c.anyOf("ab"), c.anyOf("ab"))));
  t.has(outcome(pairs, `b${"a".repeat(2001)}?aaaa`).fault, { offset: 2007, expected: ['"!"', "[^!]"] });
});

t.test("where a memory is refused, the interpreter runs, and it is not asked for again at once", async (t) => {
  const script = `let asked = 0;
    WebAssembly.Memory = class { constructor() { asked++; throw new RangeError("no addresses"); } };
    const { parseDocument } = await import("${new URL("../../../dist/parsers/index.js", import.meta.url)}");
    console.log(parseDocument("json", "[1]").json, parseDocument("json", "[2]").json, asked)`;
  t.equal(String(execFileSync(process.execPath, ["--input-type=module", "-e", script], { env: {} })), "[1] [2] 1\n");
});

t.test("nor input that is too deep for a later alternative", async (t) => {
  const inner = c.skipMany(c.choice(c.between(c.char("("), c.char("a"), c.char(")")), c.string("bc")));
  const either = c.choice(c.seq(c.char("["), inner, c.char("!")), c.between(c.char("["), inner, c.char("]")));
  for (const text of [`[${"(a)".repeat(1000)}?`, `[(a)${"bc".repeat(1000)}?`])
    t.has(outcome(either, text, { maxDepth: 1 }).fault, { code: "too_deep", offset: 1 });
});

t.test("a long literal is compiled once, however often it is used", async (t) => {
  const long = c.string("x".repeat(2000));
  const uses = c.oneOf(Array.from({ length: 100 }, (_, index) => c.seq(c.string(`${index},`), long)));
  t.ok(generateRecognizer(c.planOf(uses.node), false).length < 100_000);
});

t.test("a callback that throws is not run again", async (t) => {
  let calls = 0;
  const throwing = c.map(c.char("1"), () => BigInt(++calls + 0.5));
  t.throws(() => outcome(c.many(throwing), "1"), RangeError);
  t.equal(calls, 1);
});

t.test("a full tape is found without a signal, which the process may have taken for itself", async (t) => {
  const script = `import { anyChar, many, parse, seq } from "${new URL("../../../dist/index.js", import.meta.url)}";
    process.on("SIGSEGV", () => {});
    console.log(parse(many(seq(seq(seq(anyChar)))), "x".repeat(500_000)).value.length)`;
  const options = { env: {}, timeout: 60_000, killSignal: "SIGKILL" };
  t.equal(String(execFileSync(process.execPath, ["--input-type=module", "-e", script], options)), "500000\n");
});
