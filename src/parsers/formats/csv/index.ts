import type { Entry } from "../../document/entry.ts";
import { conflict, options as schema } from "./options.ts";
import { plainRows } from "./plain-rows.ts";
import { tableRecords } from "./table.ts";
import { variants } from "./variants.ts";

const cell = { type: ["string", "number", "null"] };

export const csvEntry: Entry<typeof schema> = {
  name: "csv",
  description:
    "A table (RFC 4180) in which every row has as many fields as the header, as spreadsheets really save it.",
  example: 'name,city,visits\nAlice,"Washington, D.C.",30\nZoë,Oslo,4\n',
  options: schema,
  variants,
  costPerByte: 60,
  valueSchema: {
    type: "object",
    properties: {
      columns: { type: "array", items: { type: "string" } },
      rows: {
        type: "array",
        items: {
          anyOf: [
            { type: "array", items: cell },
            { type: "object", additionalProperties: cell },
          ],
        },
      },
    },
    required: ["columns", "rows"],
    additionalProperties: false,
  },
  conflict,
  records: (options) => tableRecords(options, plainRows(options)),
};
