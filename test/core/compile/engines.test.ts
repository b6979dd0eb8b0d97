import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import t from "tap";
import { Generator } from "../../../src/core/compile/generate.ts";
import * as c from "../../../src/core/index.ts";
import { Checkpoints } from "../../../src/core/run/checkpoints.ts";
import { planOf } from "../../../src/core/verify/plan.ts";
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
    check(1000, linearGrammar, texts, fc.constantFrom(0, 1, 2, 3, 10_000), (description, sources, maxDepth) => {
      const { parser } = build(description);
      for (const source of sources) for (const prefix of [true, false]) agree(parser, source, { prefix, maxDepth });
    }),
  );
});

t.test("and on long inputs, where errors are explained from checkpoints", async (t) => {
  t.doesNotThrow(() =>
    check(300, linearGrammar, input, input, (description, body, end) => {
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

t.test("and the interpreter takes over if only that second run overflows the stack", async (t) => {
  const runs = new Set();
  t.capture(Checkpoints.prototype, "add", function (_loop, _start, reached) {
    if (runs.add(this).size === 2) throw new RangeError("Maximum call stack size exceeded");
    return reached;
  });
  const { value } = outcome(c.many(c.seq(c.seq(c.seq(c.seq(c.anyChar))))), "x".repeat(1_000_000));
  t.same([runs.size, value.length, value.at(-1)], [2, 1_000_000, [[[["x"]]]]]);
});

t.test("capturing after a probe adds nothing to the error", async (t) => {
  t.doesNotThrow(() => agree(fromPeggy('S = $W "x" / W / "a"\nW = "a"+ !"q"'), "aaz"));
});

t.test("a grammar's text reaches generated code only as numbers", async (t) => {
  const hostile = `\`\${boom}\`*/\u2028'"\\`;
  const parser = c.rule(
    hostile,
    c.label(hostile, c.record({ [hostile]: c.choice(c.string(hostile), c.anyOf(hostile), c.fail(hostile)) })),
  );
  t.notMatch(new Generator(planOf(parser.node)).generate().source, /boom|[`'"\\\u2028]/);
  t.same(outcome(parser, hostile).value, { [hostile]: hostile });
});

t.test("parsing works where code generation is forbidden", async (t) => {
  const script = `import { many, char, parse } from "${new URL("../../../dist/index.js", import.meta.url)}";
    console.log(parse(many(char("a")), "a".repeat(100000)).value.length)`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script];
  t.equal(execFileSync(process.execPath, flags, { encoding: "utf8", env: {} }), "100000\n");
});
