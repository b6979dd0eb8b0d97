// JSON in three parser toolkits, each written the fast way: whole tokens at once, and values built directly.
import { createToken, EmbeddedActionsParser, Lexer, type TokenType } from "chevrotain";
import P from "parsimmon";
import peggy from "peggy";

// biome-ignore lint/suspicious/noControlCharactersInRegex: a JSON string may not hold them.
const STRING = /"(?:[^\\"\x00-\x1f]|\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4}))*"/;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const unquote = (literal: string): string => (literal.includes("\\") ? JSON.parse(literal) : literal.slice(1, -1));

const token = (name: string, pattern: RegExp | string): TokenType => createToken({ name, pattern });
const [text, number, comma, colon] = [
  token("text", STRING),
  token("number", NUMBER),
  token("comma", ","),
  token("colon", ":"),
];
const [openList, closeList, openObject, closeObject] = [..."[]{}"].map((mark, index) => token(`bracket${index}`, mark));
const [yes, no, nothing] = ["true", "false", "null"].map((word) => token(word, word));
const space = createToken({ name: "space", pattern: /[ \t\r\n]+/, group: Lexer.SKIPPED });
const tokens = [space, text, number, comma, colon, openList, closeList, openObject, closeObject, yes, no, nothing];

class JsonParser extends EmbeddedActionsParser {
  private alternatives?: { ALT: () => unknown }[];

  value = this.RULE("value", (): unknown => {
    this.alternatives ??= [
      { ALT: () => unquote(this.CONSUME(text).image) },
      { ALT: () => Number(this.CONSUME(number).image) },
      { ALT: () => this.SUBRULE(this.object) },
      { ALT: () => this.SUBRULE(this.list) },
      { ALT: () => this.CONSUME(yes) && true },
      { ALT: () => this.CONSUME(no) && false },
      { ALT: () => this.CONSUME(nothing) && null },
    ];
    return this.OR(this.alternatives);
  });

  list = this.RULE("list", () => {
    const items: unknown[] = [];
    this.CONSUME(openList);
    this.MANY_SEP({ SEP: comma, DEF: () => items.push(this.SUBRULE(this.value)) });
    this.CONSUME(closeList);
    return items;
  });

  object = this.RULE("object", () => {
    const members: Record<string, unknown> = {};
    const member = (): void => {
      const key = unquote(this.CONSUME(text).image);
      this.CONSUME(colon);
      members[key] = this.SUBRULE(this.value);
    };
    this.CONSUME(openObject);
    this.MANY_SEP({ SEP: comma, DEF: member });
    this.CONSUME(closeObject);
    return members;
  });

  constructor() {
    super(tokens);
    this.performSelfAnalysis();
  }
}

const [lexer, parser] = [new Lexer(tokens, { positionTracking: "onlyOffset" }), new JsonParser()];

export function withChevrotain(source: string): unknown {
  const lexed = lexer.tokenize(source);
  parser.input = lexed.tokens;
  const value = parser.value();
  const [error] = [...lexed.errors, ...parser.errors];
  parser.input = [];
  if (error) throw new SyntaxError(error.message);
  return value;
}

const generated = peggy.generate(String.raw`
  document = _ @value
  value    = @(string / number / object / list / "true" { return true } / "false" { return false } / "null" { return null }) _
  list     = "[" _ @value|.., "," _| "]"
  object   = "{" _ members:(@string _ ":" _ @value)|.., "," _| "}" {
    const object = {};
    for (const [key, value] of members) object[key] = value;
    return object;
  }
  string   = '"' ([^"\\\0-\x1f]+ / "\\" (["\\/bfnrt] / "u" [0-9a-f]i|4|))* '"' { return options.unquote(text()) }
  number   = "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { return Number(text()) }
  _        = [ \t\r\n]*
`);

export const withPeggy = (source: string): unknown => generated.parse(source, { unquote });

const blank = P.regexp(/[ \t\r\n]*/);
const word = (spelled: string) => P.string(spelled).skip(blank);
const quoted = P.regexp(STRING).map(unquote).skip(blank);
const value = P.lazy(() =>
  P.alt(
    quoted,
    P.regexp(NUMBER).map(Number).skip(blank),
    P.seq(quoted.skip(word(":")), value)
      .sepBy(word(","))
      .wrap(word("{"), word("}"))
      .map(Object.fromEntries),
    value.sepBy(word(",")).wrap(word("["), word("]")),
    word("true").result(true),
    word("false").result(false),
    word("null").result(null),
  ),
);
const document = blank.then(value);

export const withParsimmon = (source: string): unknown => document.tryParse(source);
