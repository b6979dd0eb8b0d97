import { char, endBy, gdo, noneOf, sepBy1, sepByN, takeWhile } from "totalparse";

const comma = char(",");
const newline = char("\n");
const cell = takeWhile(noneOf(",\n"));

/**
 * The header's width decides the parser for the rows. That takes `bind`, so this grammar runs under a
 * step budget and stops at the first ragged row. The service checks widths after parsing instead.
 */
export const table = gdo
  .let("columns", sepBy1(cell, comma))
  .skip(newline)
  .let("rows", ({ columns }) => endBy(sepByN(columns.length, cell, comma), newline))
  .return(({ columns, rows }) => ({ columns, rows }));
