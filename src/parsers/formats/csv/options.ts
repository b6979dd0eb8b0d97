import { type Static, Type } from "@sinclair/typebox";
import { oneOfWords } from "../../document/option-schemas.ts";

/** As many as a spreadsheet has. */
export const MAX_COLUMNS = 16_384;

export const options = Type.Object({
  delimiter: oneOfWords(["auto", "comma", "semicolon", "tab", "pipe"], "auto takes a sep= line, or else detects it."),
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
  escape: oneOfWords(["double", "backslash"], 'How a quote is written inside quotes: "" or \\".'),
  ragged: oneOfWords(["error", "pad"], "pad fills short rows with empty cells."),
  strict: Type.Boolean({ default: false, description: "Reads RFC 4180 as it is, with no detection and no leniency." }),
});

export type CsvOptions = Static<typeof options>;

/** The query that reads the same table strictly. `strict` alone would also turn off what was detected. */
export const strictly = ({ delimiter, skip }: Pick<CsvOptions, "delimiter" | "skip">): string =>
  `strict=true${delimiter === "comma" ? "" : `&delimiter=${delimiter}`}${skip === 0 ? "" : `&skip=${skip}`}`;
