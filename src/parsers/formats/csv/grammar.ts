import {
  anyOf,
  type Conditional,
  char,
  choice,
  classify,
  commit,
  computed,
  concat,
  constant,
  count,
  eof,
  type Flexible,
  graded,
  hidden,
  label,
  lookahead,
  many,
  type Necessity,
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
import type { Dialect } from "./dialect.ts";

/** Records of any width: the table checks that on the tape, so one certificate covers every width. */
export type Records = Parser<"possibly", "possibly", string[][]>;

type Cells = Parser<Necessity, "possibly", string[]>;

const lineEnd = rule("line_end", choice(char("\n"), string("\r\n"), char("\r")));
const endOfLine = label("the end of the line", lineEnd);

// Most text needs no escape in JSON. Telling that here saves looking at it a second time.
const special = anyOf('"\\', range("\0", "\x1f"));
const nothing = plainText(seq());

function separatorOf({ delimiter, spaces }: Dialect): Conditional<unknown> {
  const mark = char(delimiter);
  return label(quote(delimiter), spaces === "one after a delimiter" ? seq(mark, hidden(optional(char(" ")))) : mark);
}

const padding = hidden(takeWhile(" "));

/** An unquoted cell. If `lenient`, it may hold a quote, though not begin with one. */
function bareCell({ delimiter, quote: mark }: Dialect, lenient: boolean): Flexible<string> {
  const plain = noneOf(delimiter, mark, special);
  const unquoted = noneOf(delimiter, mark, "\r\n");
  if (!lenient) return classify(takeWhile(plain), takeWhile1(unquoted), nothing);
  const any = noneOf(delimiter, "\r\n");
  return choice(classify(takeWhile1(plain), takeWhile1(any), nothing), text(seq(unquoted, takeWhile(any))), nothing);
}

/** What a quoted cell holds, piece by piece. */
function pieceOf({ quote: mark, escape: escaping }: Dialect): Conditional<string> {
  const plainRun = plainText(takeWhile1(noneOf(special, mark)));
  if (escaping === "double")
    return choice(plainRun, constant(seq(char(mark), char(mark)), mark), takeWhile1(noneOf(mark)));
  return choice(
    plainRun,
    constant(string(`\\${mark}`), mark),
    constant(string("\\\\"), "\\"),
    text(char("\\")),
    takeWhile1(noneOf(mark, "\\")),
  );
}

const PIECES_IN_ONE = 64;

/** The same, with many escapes in one piece, which JavaScript undoes. It is slower, but keeps the tape short. */
function longPieceOf(dialect: Dialect): Conditional<string> {
  const { quote: mark } = dialect;
  const [sign, escapes] = dialect.escape === "double" ? [mark, `${mark}(${mark})`] : ["\\", `\\\\([\\\\${mark}])`];
  const pattern = new RegExp(escapes, "g");
  const piece = rule("piece", pieceOf(dialect));
  const escaped = seq(char(sign), anyOf(sign, mark));
  const run = text(seq(escaped, ...Array.from({ length: PIECES_IN_ONE }, () => optional(piece))));
  const unescaped = computed(run.node, (written) => (written as string).replace(pattern, "$1"));
  return choice(graded(unescaped, piece.grade) as typeof piece, piece);
}

/** Makes the end of a quoted cell from the parser of its closing quote, which takes the spaces allowed after it too. */
type Close = (closingQuote: Parser) => Parser;

function cellOf(
  dialect: Dialect,
  lenient: boolean,
  close: Close,
  piece = pieceOf,
): Parser<Necessity, "possibly", string> {
  const bare = rule("bare", hidden(bareCell(dialect, lenient)));
  const content = dialect.quote === "" ? bare : choice(quotedCell(dialect, lenient, close, piece(dialect)), bare);
  return rule("cell", dialect.spaces === "all" ? preceded(padding, content) : content);
}

const recordOf = (dialect: Dialect, lenient: boolean, close: Close, piece = pieceOf): Cells =>
  rule("record", sepBy1(cellOf(dialect, lenient, close, piece), separatorOf(dialect)));

function quotedCell(
  dialect: Dialect,
  lenient: boolean,
  close: Close,
  piece: Conditional<string>,
): Parser<Necessity, "always", string> {
  const padded = dialect.delimiter !== " " && (lenient || dialect.spaces === "all");
  const closingQuote = seq(label("a closing quote", char(dialect.quote)), padded ? padding : seq());
  const content = concat(many(hidden(piece)));
  return rule("quoted", quoted(hidden(char(dialect.quote)), content, close(closingQuote)));
}

/** A comment is a record without cells. */
function orComment({ comment }: Dialect, record: Cells): typeof record {
  if (comment === "") return record;
  return choice(terminated(count(0, nothing), hidden(seq(char(comment), takeWhile(noneOf("\r\n"))))), record);
}

/** A whole table. Unless `lenient`, it is RFC 4180. Errors are explained with this. */
export function table(dialect: Dialect, lenient: boolean): Records {
  // The look ahead is inside the quotes, so that an error there can say where the cell began.
  const endOfCell = lookahead(choice(separatorOf(dialect), endOfLine, hidden(eof)));
  const record = orComment(
    dialect,
    recordOf(dialect, lenient, (closingQuote) => commit(seq(closingQuote, endOfCell))),
  );
  const records = sepBy1(record, seq(endOfLine, notFollowedBy(eof)));
  return rule("table", terminated(records, seq(optional(endOfLine), hidden(eof))));
}

/** The records of a window, each with its line end. It stops, without failing, before one that is cut short or broken. */
export function wholeRecords(dialect: Dialect, lenient: boolean): Flexible<string[][]> {
  return many(
    terminated(
      orComment(
        dialect,
        recordOf(dialect, lenient, (closingQuote) => closingQuote),
      ),
      lineEnd,
    ),
  );
}

/** The same for a window of one long record, which is known to be right. */
export const longRecord = (dialect: Dialect): Parser =>
  count(
    1,
    terminated(
      recordOf(dialect, true, (closingQuote) => closingQuote, longPieceOf),
      choice(lineEnd, eof),
    ),
  );

/** As much of one record as is right: it stops at the line end, at a fault, or with a quote open at the end of the text. */
export const partOfRecord = (dialect: Dialect, lenient: boolean): Parser => text(recordOf(dialect, lenient, optional));

/** One cell of a record that is known to be right, and the delimiter after it. It fails on the last. */
export const cellAndDelimiter = (dialect: Dialect): Parser =>
  seq(cellOf(dialect, true, optional), separatorOf(dialect));

/** Takes any text, so that a wrong guess at the delimiter still gives records. */
export function anyRecords(dialect: Dialect): Records {
  const rest = takeWhile(noneOf(dialect.delimiter, "\r\n"));
  const record = orComment(
    dialect,
    recordOf(dialect, true, (closingQuote) => optional(seq(closingQuote, rest))),
  );
  return terminated(sepBy1(record, seq(lineEnd, notFollowedBy(eof))), seq(optional(lineEnd), eof));
}
