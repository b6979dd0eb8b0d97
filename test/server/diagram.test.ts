import { createHash } from "node:crypto";
import t from "tap";
import { isProblem, serve } from "./support.ts";

const server = await serve(t);
const draw = async (source) => (await server.check({ source, diagram: true })).json.diagram;
const labels = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

t.test("every grammar has a diagram of all its rules, whose policy allows its style alone", async (t) => {
  for (const { name } of (await server.get("/grammars")).json.grammars) {
    const { headers, text } = await server.get(`/grammars/${name}/diagram.svg`);
    const hash = createHash("sha256").update(/<style>([^<]*)/.exec(text)[1]);
    t.match(headers, {
      "content-type": "image/svg+xml",
      "content-security-policy": `default-src 'none'; style-src 'sha256-${hash.digest("base64")}'; sandbox`,
    });
    t.match(text, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
    t.notMatch(text, /NaN| style=/);
    const rules = (await server.get(`/grammars/${name}`)).json.ebnf.match(/^\S+(?= ::=)/gm);
    t.same(text.match(/(?<=<text class="heading"[^>]*>)[^<]*/g), rules);
  }
  isProblem(t, await server.get("/grammars/yaml/diagram.svg"), 404, "unknown_grammar");
});

t.test("it needs the API key", async (t) => {
  const keyed = await serve(t, { apiKeys: ["k"] });
  isProblem(t, await keyed.get("/grammars/json/diagram.svg"), 401, "unauthorized");
});

t.test("/check draws only when asked", async (t) => {
  const source = 's = "a"';
  const keys = async (more) =>
    Object.keys((await server.check({ source, ...more })).json)
      .filter((key) => key === "diagram" || key === "result")
      .join();
  t.equal(await keys({ diagram: false }), "");
  t.equal(await keys({ diagram: true, input: "a" }), "diagram,result");
  t.equal(await keys({ diagram: true, input: "b" }), "diagram,result");
  isProblem(t, await server.check({ source, diagram: "yes" }), 400, "bad_request", /"diagram" must be true or false/);
});

t.test("bounds, separators and lookaheads are shown", async (t) => {
  const drawn = labels(await draw('s = "a"|2..5, ","| !"b" &t\nt = "c"|3..|'));
  for (const text of ['","', "2 to 5 times", "not ahead", "ahead", "3 or more times"]) t.ok(drawn.includes(text), text);
});

t.test("a separator is drawn in the order it is travelled", async (t) => {
  const order = async (source) => labels(await draw(source)).join(" ");
  t.equal(await order('s = "x"|1.., "a" "b"| !.'), 's "x" "b" "a" end of input');
  t.equal(await order('s = "x"|1.., "a" .?|'), 's "x" "a" any character "x"');
});

t.test("a grammar's text stays text", async (t) => {
  const svg = await draw(String.raw`s = "</text><script>&]]>" "\x00\uffff\u202e"`);
  t.equal(labels(svg)[1], '"&#60;/text>&#60;script>&#38;&#93;&#93;>"');
  t.notMatch(svg, /<script|[\0\uffff\u202e]/);
});

t.test("a huge grammar gives a bounded diagram, which says what is left out", async (t) => {
  const many = (count, each) => Array.from({ length: count }, (_, i) => each(i));
  const wide = await draw(`s = ${many(6000, (i) => `"k${i};"`).join(" / ")}`);
  t.match(wide, /\d+ more not drawn/);
  const rules = many(1200, (i) => `r${i} = "a${i};" "b"?`);
  const long = await draw(`s = ${many(1200, (i) => `r${i}`).join("/")}\n${rules.join("\n")}`);
  t.match(long, /\d+ more rules not drawn/);
  t.ok(Math.max(wide.length, long.length) < 2 ** 20);
  t.equal(labels(await draw(`s = "${"x".repeat(5000)}"`))[1], `"${"x".repeat(46)}…`);
});
