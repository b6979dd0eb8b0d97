import { type Static, Type } from "@sinclair/typebox";
import { oneOfWords } from "../../document/option-schemas.ts";
import { options as csv } from "../../formats/csv/options.ts";

// The schema gives the width and the types.
const { columns: _columns, types: _types, ...shared } = csv.properties;

export const options = Type.Object({
  ...shared,
  rows: oneOfWords(["objects", "arrays"], "The form of each row."),
  dates: oneOfWords(
    ["auto", "dmy", "mdy"],
    "Whether day or month comes first in 03/02/2024. auto takes what a column proves.",
  ),
  decimal: oneOfWords(
    ["auto", "point", "comma"],
    "The decimal mark, which tells what 1,234 is. auto takes what a column proves.",
  ),
});

export type TableOptions = Static<typeof options>;
