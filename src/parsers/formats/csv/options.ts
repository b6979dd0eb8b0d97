import { type Static, Type } from "@sinclair/typebox";
import { oneOfWords } from "../../document/option-schemas.ts";
import { asQuery, type Dialect, QUOTES, signOf } from "./dialect.ts";

/** As many as a spreadsheet has. */
export const MAX_COLUMNS = 16_384;

const SIGN = "[!-/:-@\\[-`{-~]";
/** Databases also separate with control characters, such as Hive's U+0001 and the unit separator. */
export const DELIMITER_PATTERN = `^(?:${SIGN}|[\\x01-\\x09\\x0b\\x0c\\x0e-\\x20])$`;

const delimiterNames = (["auto", "comma", "semicolon", "tab", "pipe", "space"] as const).map((name) =>
  Type.Literal(name),
);

export const options = Type.Object({
  delimiter: Type.Union([...delimiterNames, Type.String({ pattern: DELIMITER_PATTERN, title: "one ASCII sign" })], {
    default: "auto",
    description: "A name or one ASCII sign. auto takes a sep= line, or else detects it.",
  }),
  columns: Type.Optional(
    Type.Integer({ minimum: 1, maximum: MAX_COLUMNS, description: "The table must be exactly this wide." }),
  ),
  header: Type.Boolean({ default: true, description: "Whether the first row names the columns." }),
  rows: oneOfWords(["arrays", "objects"], "The form of each row."),
  types: oneOfWords(["text", "infer"], "infer makes a column numeric if all its cells are numbers or empty."),
  skip: Type.Union([Type.Literal("auto"), Type.Integer({ minimum: 0, maximum: 2 ** 31 - 1 })], {
    default: "auto",
    description: "Lines above the header. auto passes over titles and comments.",
  }),
  trim: Type.Boolean({ default: false, description: "Drops the spaces around cells." }),
  quote: oneOfWords(["double", "single", "none"], "The quote that holds a cell together. With none, quotes are text."),
  escape: oneOfWords(["double", "backslash"], 'How a quote is written inside quotes: "" or \\".'),
  comment: Type.Optional(
    Type.String({
      pattern: `^${SIGN}$`,
      title: "one ASCII sign",
      description: "Lines that start with this sign are passed over.",
    }),
  ),
  empty: oneOfWords(["text", "null"], 'With null, an empty cell without quotes is null, while "" stays text.'),
  ragged: oneOfWords(["error", "pad"], "pad fills short rows with empty cells."),
  strict: Type.Boolean({ default: false, description: "Reads RFC 4180 as it is, with no detection and no leniency." }),
});

export type CsvOptions = Static<typeof options>;

/** One sign cannot have two meanings. */
export function conflict({
  delimiter = "auto",
  quote = "double",
  comment,
  strict,
}: Partial<CsvOptions>): string | undefined {
  const sign = delimiter === "auto" ? (strict ? "," : undefined) : signOf(delimiter);
  if (sign === QUOTES[quote]) return `the delimiter cannot also be the quote; send quote=none too`;
  if (comment === QUOTES[quote]) return `the comment sign cannot also be the quote`;
  if (comment !== undefined && comment === sign) return `the comment sign cannot also be the delimiter`;
  return undefined;
}

/** The query that reads the same table strictly. `strict` alone would also turn off what was detected. */
export const strictly = ({ delimiter }: Pick<Dialect, "delimiter">, skip: number): string =>
  `strict=true${delimiter === "," ? "" : `&${asQuery("delimiter", delimiter)}`}${skip === 0 ? "" : `&skip=${skip}`}`;
