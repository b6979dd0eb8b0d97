import { GrammarError, stringify } from "../../../core/index.ts";
import { type DeclaredTable, tableEntry } from "./entry.ts";

/**
 * A grammar for `parseDocument` and `parseRecords`, from a Table Schema: its JSON, or the object. If the schema is
 * unsound, this throws a `GrammarError` whose `errors` point into the JSON.
 *
 * @example parseDocument(fromTableSchema({ fields: [{ name: "id", type: "integer" }] }), "id\n7\n")
 */
export function fromTableSchema(schema: string | Uint8Array | object): DeclaredTable {
  const loaded = tableEntry(
    "table",
    typeof schema === "string" || schema instanceof Uint8Array ? schema : stringify(schema),
  );
  if (loaded.ok) return loaded.entry;
  const { errors } = loaded;
  const message = errors.map(({ line, column, message }) => `${line}:${column}: ${message}`).join("\n");
  throw new GrammarError(errors[0].code as GrammarError["code"], message, [], errors);
}
