import { fromTableSchema, parseDocument } from "../../../../src/parsers/index.ts";

export const inCsv = (rows, delimiter = ",") =>
  rows.map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter)}\n`).join("");

/** Reads `input` as `POST /parse/<table>?<query>` would. */
export function read(schema, input, query = "") {
  const result = parseDocument(fromTableSchema(schema), input, Object.fromEntries(new URLSearchParams(query)));
  if (!result.ok) return result;
  return { ...result, rows: JSON.parse(result.json).rows, codes: result.warnings.map(({ code }) => code) };
}

/** Reads cells as one field's column. `values` is their JSON as it was written, with commas between. */
export function column(field, cells, query = "") {
  const schema = { fields: [{ name: "n" }, { name: "x", ...field }] };
  const result = read(schema, inCsv([["n", "x"], ...cells.map((cell) => ["", cell])]), `rows=arrays&${query}`);
  if (!result.ok) return result;
  const values = result.json.slice(result.json.indexOf('"rows":[[null,') + 14, -3).replaceAll("],[null,", ",");
  return { ...result, values };
}
