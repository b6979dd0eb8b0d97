// Declared tables: a Table Schema is read (schema/) into types (types/) and constraints (constraints/), with which
// the rows of a CSV are checked and written (rows/).
export { type DeclaredTable, tableEntry } from "./entry.ts";
export { fromTableSchema } from "./from-table-schema.ts";
