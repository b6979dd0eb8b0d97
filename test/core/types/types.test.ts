import { fileURLToPath } from "node:url";
import t from "tap";
import ts from "typescript";
import { graded } from "../../../src/core/grammar/parser.ts";
import * as c from "../../../src/index.ts";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

const NECESSITIES = ["never", "possibly", "always"];
const all = NECESSITIES.flatMap((errors) => NECESSITIES.map((consumes) => ({ errors, consumes })));
const typeOf = ({ errors, consumes }) => `c.Parser<"${errors}", "${consumes}", unknown>`;
const nameOf = ({ errors, consumes }) => `${errors}_${consumes}`;
const parserOf = (grade) => graded(c.eof.node, grade);

/** For each call, a line that compiles only if its type is the grade that the same call has at run time. */
const claim = (call, ...grades) => {
  const { grade } = new Function("c", "p", "q", `return ${call}`)(c, ...grades.map(parserOf));
  return `((p: ${typeOf(grades[0])}, q: ${typeOf(grades[1] ?? grades[0])}) => ${call} satisfies ${typeOf(grade)}); // ${grades.map(nameOf)}`;
};
const UNARY = [
  "c.optional(p)",
  "c.lookahead(p)",
  "c.notFollowedBy(p)",
  "c.commit(p)",
  "c.count(0, p)",
  "c.count(2, p)",
  "c.lexeme(p)",
  "c.choice(p)",
];
const BINARY = [
  "c.seq(p, q)",
  "c.choice(p, q)",
  "c.committedChoice(p, q)",
  "c.sepByN(3, p, q)",
  "c.record({ p, q })",
  "c.bind(p, () => q, q.grade)",
];

const IMPORT = 'import * as c from "../../../src/index.ts";';
const generated = {
  [pathOf("tables.ts")]: [
    IMPORT,
    ...all.flatMap((g) => UNARY.map((call) => claim(call, g))),
    ...all.flatMap((g) => all.flatMap((h) => BINARY.map((call) => claim(call, g, h)))),
  ].join("\n"),
  [pathOf("loop.ts")]: `${IMPORT} c.many(c.optional(c.char("a")));`,
};

const options = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
};
const host = ts.createCompilerHost(options);
const examples = ts.sys.readDirectory(pathOf("../../../examples"), [".ts"]);
const program = ts.createProgram([pathOf("claims.ts"), ...Object.keys(generated), ...examples], options, {
  ...host,
  getSourceFile: (name, ...rest) =>
    name in generated ? ts.createSourceFile(name, generated[name], rest[0]) : host.getSourceFile(name, ...rest),
});

function errorsIn(path) {
  const file = program.getSourceFile(path);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) =>
      `${file.text.split("\n")[file.getLineAndCharacterOfPosition(start).line]}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
  );
}

t.same(errorsIn(pathOf("claims.ts")), [], "grades and values are inferred, and the holes are closed");
t.same(errorsIn(pathOf("tables.ts")), [], "the grades in the types are the grades at run time, for every pair");
t.match(errorsIn(pathOf("loop.ts")), [/this loop could run forever/], "an endless loop has a readable compile error");
t.same(examples.flatMap(errorsIn), [], `the ${examples.length} examples compile`);
