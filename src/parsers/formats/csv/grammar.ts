import {
  anyOf,
  type Conditional,
  char,
  choice,
  classify,
  commit,
  concat,
  constant,
  eof,
  hidden,
  label,
  lookahead,
  many,
  noneOf,
  notFollowedBy,
  optional,
  type Parser,
  plainText,
  preceded,
  quote,
  quoted,
  range,
  rule,
  sepBy1,
  seq,
  string,
  takeWhile,
  takeWhile1,
  terminated,
  text,
} from "../../../core/index.ts";

/** In the order that settles a tie. */
export const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|" } as const;

export type Delimiter = keyof typeof DELIMITERS;
export type Escape = "double" | "backslash";

export interface Dialect {
  readonly delimiter: Delimiter;
  readonly escape: Escape;
  /** The spaces dropped before a cell. */
  readonly spaces: "none" | "one after a delimiter" | "all";
  /** `strict` is RFC 4180. `sampling` takes any text, so that a wrong guess at the delimiter still gives records. */
  readonly quotes: "strict" | "lenient" | "sampling";
}

/** Records of any width: the table checks that on the tape, so one certificate covers every width. */
export type Records = Parser<"possibly", "possibly", string[][]>;

export const lineEnd = rule("line_end", choice(char("\n"), string("\r\n"), char("\r")));

// Most text needs no escape in JSON. Telling that here saves looking at it a second time.
const special = anyOf('"\\', range("\0", "\x1f"));
const plainRun = plainText(takeWhile1(noneOf(special)));

const QUOTED_PIECE: Record<Escape, Conditional<string>> = {
  double: choice(plainRun, constant(string('""'), '"'), takeWhile1(noneOf('"'))),
  backslash: choice(
    plainRun,
    constant(string('\\"'), '"'),
    constant(string("\\\\"), "\\"),
    text(char("\\")),
    takeWhile1(noneOf('"\\')),
  ),
};

function recordsOf({ delimiter, escape: escaping, spaces, quotes }: Dialect): Records {
  const mark = DELIMITERS[delimiter];
  const separator = label(
    quote(mark),
    spaces === "one after a delimiter" ? seq(char(mark), hidden(optional(char(" ")))) : char(mark),
  );
  const endOfLine = label("the end of the line", lineEnd);
  const padding = hidden(takeWhile(" "));

  const inCell = noneOf(mark, "\r\n", quotes === "strict" ? '"' : "");
  const bare = rule("bare", hidden(classify(takeWhile(noneOf(mark, special)), takeWhile1(inCell), plainText(seq()))));

  // The look ahead is inside the quotes, so that an error there can say where the cell began.
  const closingQuote = label("a closing quote", char('"'));
  const endOfCell = lookahead(choice(separator, endOfLine, hidden(eof)));
  const close =
    quotes === "sampling"
      ? optional(seq(closingQuote, takeWhile(inCell)))
      : seq(closingQuote, quotes === "strict" && spaces !== "all" ? seq() : padding, endOfCell);
  const inQuotes = rule(
    "quoted",
    quoted(hidden(char('"')), concat(many(hidden(QUOTED_PIECE[escaping]))), commit(close)),
  );

  const content = choice(inQuotes, bare);
  const cell = rule("cell", spaces === "all" ? preceded(padding, content) : content);
  const records = sepBy1(rule("record", sepBy1(cell, separator)), seq(endOfLine, notFollowedBy(eof)));
  return rule("table", terminated(records, seq(optional(endOfLine), hidden(eof))));
}

const SPACES = ["none", "one after a delimiter", "all"] as const;
const STYLES: readonly Pick<Dialect, "quotes" | "spaces">[] = [
  ...SPACES.map((spaces) => ({ quotes: "lenient", spaces }) as const),
  ...SPACES.map((spaces) => ({ quotes: "sampling", spaces }) as const),
  { quotes: "strict", spaces: "none" },
  { quotes: "strict", spaces: "all" },
];

const nameOf = ({ delimiter, escape: escaping, quotes, spaces }: Dialect): string =>
  `${delimiter}/${escaping}/${quotes}/${spaces}`;

export const delimiters = Object.keys(DELIMITERS) as Delimiter[];

/** Every grammar that options and detection can choose. None is made for a request. */
export const variants: ReadonlyMap<string, Records> = new Map(
  delimiters
    .flatMap((delimiter) =>
      (["double", "backslash"] as const).flatMap((escaping) =>
        STYLES.map((style) => ({ delimiter, escape: escaping, ...style })),
      ),
    )
    .map((dialect) => [nameOf(dialect), recordsOf(dialect)]),
);

export const grammarFor = (dialect: Dialect): Records => variants.get(nameOf(dialect)) as Records;
