import {
  type Conditional,
  char,
  choice,
  commit,
  concat,
  constant,
  eof,
  hidden,
  label,
  lookahead,
  many,
  many1,
  noneOf,
  notFollowedBy,
  preceded,
  rule,
  seq,
  string1,
  takeWhile,
  takeWhile1,
  terminated,
  text,
} from "../../../core/index.ts";
import { atomEndingAt, backslash, documentOf, joiner, stringOf, unescaped } from "./parts.ts";

const indent = takeWhile(" \t\f");

/** What must follow `"\|` and `"\>`. A space there is not part of the string. */
const margin = choice(char(" "), lookahead(choice(char("\n"), string1("\r\n"), eof)));

const lineEnd = choice(text(char("\n")), constant(joiner, ""), constant(eof, ""));

/** The indent of the next line is taken here, so that it is not read twice when the string turns out to be over. */
const blockLine = (opener: string, piece: Conditional<string>): Conditional<string> =>
  preceded(
    seq(string1(opener), commit(label("a space", margin))),
    terminated(concat(seq(concat(many(hidden(piece))), commit(lineEnd))), hidden(indent)),
  );

const escapedLine = blockLine('"\\|', choice(takeWhile1(noneOf("\n\\")), preceded(notFollowedBy(joiner), backslash)));
const rawLine = blockLine('"\\>', takeWhile1(noneOf("\n")));

/** Lines that each begin with `"\|`, or with `"\>` to turn escapes off. It has no closing quote. */
const blockString = rule("block string", concat(many1(choice(escapedLine, rawLine))));

const quotedString = stringOf(choice(unescaped, constant(seq(joiner, indent), ""), backslash));

export const dune = documentOf({ others: () => choice(blockString, quotedString, atomEndingAt("")) });

/** Where a block string begins. */
export const duneSign = seq(choice(string1('"\\|'), string1('"\\>')), margin);
