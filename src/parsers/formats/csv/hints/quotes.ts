import type { Fault } from "../../../../core/index.ts";
import { type Hint, withHint } from "../../../document/hints.ts";
import type { Head } from "../head.ts";

const OPEN = /^["']/;

const HINTS: readonly Hint[] = [
  {
    at: /^$/,
    opened: OPEN,
    hint: 'The quote that opens this cell is never closed. Add the closing quote; if the quote is part of the text, put the cell in quotes and write it as "".',
  },
  {
    opened: /^("[^"]*|'[^']*)[\r\n]/,
    hint: "A quote opened on an earlier line seems to lack its closing quote, so the cell ran on to here.",
  },
  { at: /^ +([,;|\t]|$)/, opened: OPEN, hint: "There is a space after the closing quote. Remove it." },
  {
    opened: OPEN,
    before: /[,;|\t]["']$/,
    hint: "An earlier cell opens a quote that is not closed, so it ran on to here. Close that quote, or remove it.",
  },
  { opened: OPEN, hint: 'A quote inside a quoted cell must be doubled: "say ""hi"" now".' },
  {
    at: OPEN,
    hint: 'In strict reading, a cell that holds a quote must be in quotes itself, with that quote doubled: "9"" nail".',
  },
];

/** The hint for a syntax error that no option cures, in the table's own quotes. */
export function aboutQuotes(fault: Fault, record: Uint8Array, { dialect }: Head): string | undefined {
  const hint = withHint(fault, record, HINTS).hint;
  const spelled =
    dialect.escape === "backslash" ? hint?.replaceAll('""', '\\"').replaceAll("doubled", "escaped") : hint;
  return spelled?.replaceAll('"', dialect.quote);
}
