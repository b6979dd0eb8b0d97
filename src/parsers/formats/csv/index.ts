import { type Fault, recognize, type Tape } from "../../../core/index.ts";
import type { Context, Entry, Reading } from "../../document/entry.ts";
import { withLineEndsAdvice } from "../../document/line-ends.ts";
import { nameColumns } from "./columns.ts";
import { grammarFor, variants } from "./grammar.ts";
import { explainMisfits, explainSyntax } from "./hints.ts";
import { findNumericColumns } from "./infer-types.ts";
import { findLayout, type Layout } from "./layout.ts";
import { type CsvOptions, options as schema } from "./options.ts";
import { trimCells } from "./records.ts";
import { findTable } from "./table.ts";
import { writeTable } from "./write-table.ts";

export const csvEntry: Entry<typeof schema> = {
  name: "csv",
  description:
    "A table (RFC 4180) in which every row has as many fields as the header, as spreadsheets really save it.",
  example: 'name,city,visits\nAlice,"Washington, D.C.",30\nZoë,Oslo,4\n',
  options: schema,
  variants: [...variants.values()],
  costPerByte: 60,

  read(text, options, context) {
    const layout = findLayout(text, options);
    if ("code" in layout) return { ok: false, faults: [layout] };
    const detected = { delimiter: layout.dialect.delimiter, skip: layout.skip };
    const records = recognize(grammarFor(layout.dialect), text, { start: layout.start, meter: context.meter });
    if (!records.ok && context.lineEndsStripped && records.fault.found !== null)
      return withLineEndsAdvice({ ok: false, faults: [records.fault], detected });
    if (!records.ok) return { ok: false, faults: [explainSyntax(records.fault, { text, options, layout })], detected };
    try {
      return { ...readTable(records.tape, layout, options, context), detected };
    } finally {
      records.tape.release();
    }
  },
};

function readTable(tape: Tape, layout: Layout, options: CsvOptions, context: Context): Reading {
  if (options.trim) trimCells(tape);
  const found = findTable(tape, { ...options, delimiter: layout.dialect.delimiter, skip: layout.skip });
  if (!found) return { ok: false, faults: [noTable(tape.text, options)] };
  if ("misfits" in found) {
    const refused: Reading = { ok: false, faults: explainMisfits(found, tape, { text: tape.text, options, layout }) };
    return context.lineEndsStripped ? withLineEndsAdvice(refused) : refused;
  }

  const { table } = found;
  const { names, notes } = nameColumns(table, options);
  const numeric = options.types === "infer" ? findNumericColumns(table) : names.map(() => false);
  const json = writeTable(table, { names, numeric, asObjects: options.rows === "objects" }, context);
  const reading: Reading = { ok: true, json, notes: [...layout.notes, ...table.notes, ...notes] };
  return context.lineEndsStripped && table.rowCount === 0 ? withLineEndsAdvice(reading) : reading;
}

function noTable(text: Uint8Array, { header, skip }: CsvOptions): Fault {
  const expected = header ? "a header" : "a row";
  const hint =
    skip !== "auto" && skip > 0 ? `Nothing is left after skip=${skip}. Skip fewer lines.` : "The file is empty.";
  return {
    code: "syntax",
    message: `expected ${expected}, found end of input`,
    offset: text.length,
    expected: [expected],
    found: null,
    hint,
  };
}
