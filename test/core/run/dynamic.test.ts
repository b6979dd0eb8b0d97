import t from "tap";
import {
  allParses,
  anyChar,
  bind,
  char,
  choice,
  constant,
  count,
  fail,
  fix,
  grades,
  lexer,
  lookahead,
  many,
  manyTill,
  map,
  parse,
  pure,
  range,
  seq,
  text,
  verify,
} from "../../../src/index.ts";

const a = char("a");
const codeOf = (parser, input) => parse(parser, input).errors[0].code;

t.test("a value decides what comes next, even where it is not kept", async (t) => {
  const field = bind(map(range("0", "9"), Number), (length) => text(count(length, anyChar)));
  t.same(parse(many(field), "2ab01é").value, ["ab", "", "é"]);
  t.same(parse(text(many(field)), "2ab1c").value, "2ab1c");
  t.has(verify(field), { time: "budgeted", strategy: "dynamic" });
});

t.test("endless and exponential grammars run out of budget", async (t) => {
  const loop = () => bind(pure(0), loop);
  t.equal(codeOf(loop(), ""), "too_costly");
  t.equal(
    codeOf(
      fix((self) =>
        seq(
          bind(pure(0), () => self),
          a,
        ),
      ),
      "a",
    ),
    "too_costly",
  );
  const doubling = fix((self) => bind(a, () => choice(seq(self, char("b")), seq(self, char("c")), pure(0))));
  t.equal(codeOf(doubling, "a".repeat(60)), "too_costly");
});

t.test("a declared grade is checked when the callback returns", async (t) => {
  t.throws(() => parse(many(bind(pure(0), () => pure(1), grades.conditional)), "a"), { code: "wrong_grade" });
  t.has(
    parse(
      bind(a, () => fail("too many"), grades.conditional),
      "a",
    ).errors[0],
    { message: "too many", column: 2 },
  );
});

t.test("the parser that comes back is verified", async (t) => {
  t.throws(
    () =>
      parse(
        bind(a, () => fix((self) => seq(self, a))),
        "aa",
      ),
    { code: "left_recursion" },
  );
});

t.test("a long lookahead is dynamic only if its value is kept", async (t) => {
  t.equal(verify(seq(lookahead(many(a)), a)).strategy, "dynamic");
  t.equal(verify(text(seq(lookahead(many(a)), a))).strategy, "memoized");
});

t.test("a bind that fails under a negative lookahead leaves nothing in the value", async (t) => {
  const end = bind(char("x"), () => char("y"));
  t.same(parse(manyTill(anyChar, end), "abxy").value, ["a", "b"]);
});

t.test("a token can use bind", async (t) => {
  const tokens = lexer({
    field: bind(map(range("0", "9"), Number), (length) => map(text(count(length, anyChar)), (s) => s.toUpperCase())),
    plus: char("+"),
  });
  const pair = seq(
    tokens.field,
    bind(tokens.plus, () => constant(tokens.plus, "twice")),
    tokens.field,
  );
  t.same(parse(pair, "2ab + + 1c").value, ["AB", "twice", "C"]);
  t.same(allParses(pair, "2ab + + 1c").value, [{ value: ["AB", "twice", "C"], rest: "" }]);
});
