import { type TSchema, Type } from "@sinclair/typebox";
import { PROBLEMS } from "../problem.ts";

/** The most bytes of UTF-8 in each field of `POST /check`. */
export const CHECK_LIMITS = { source: 128 * 1024, input: 1024 * 1024 };

export const ref = (name: string): TSchema => Type.Ref(`#/components/schemas/${name}`);

const text = (description: string): TSchema => Type.String({ description });
const oneOf = (values: readonly string[]): TSchema => Type.String({ enum: values });
const necessity = oneOf(["never", "possibly", "always"]);
const diagnostics = Type.Array(ref("Diagnostic"), { minItems: 1, maxItems: 100 });
const value = Type.Unknown({ description: "The parsed document. Its numbers keep their digits." });

const position = {
  line: Type.Integer({ minimum: 1 }),
  column: Type.Integer({ minimum: 1, description: "Counts code points." }),
  offset: Type.Integer({ minimum: 0, description: "Counts bytes of the text as UTF-8, without a byte-order mark." }),
};

const anyObject = (description: string): TSchema => Type.Object({}, { additionalProperties: true, description });
const warnings = Type.Array(ref("Warning"), { maxItems: 100 });
const rejects = Type.Optional(Type.Array(ref("Reject"), { description: "With errors=skip: every bad record." }));
const options = anyObject("The JSON Schema of its options.");
const valueSchema = anyObject("The JSON Schema of its value.");

const summary = { name: Type.String(), description: Type.String(), certificate: ref("Certificate") };

/** The bodies of the API, by their names in the OpenAPI document. */
export const schemas = {
  Diagnostic: Type.Object({
    code: Type.String(),
    message: Type.String(),
    ...position,
    expected: Type.Optional(Type.Array(Type.String())),
    found: Type.Optional(Type.Union([Type.String(), Type.Null()], { description: "null at the end of the input." })),
    openedAt: Type.Optional(Type.Object(position, { description: "The innermost bracket or quote still open." })),
    row: Type.Optional(Type.Integer({ description: "In a table, the data row, counting from 1." })),
    field: Type.Optional(text("In a declared table, the column's name in the schema.")),
    constraint: Type.Optional(text("With the code `constraint`, the one that is not met, such as `required`.")),
    excerpt: text("A window of the line, and a caret under the place."),
    hint: Type.Optional(text("The likely cause, and its cure.")),
  }),
  Warning: Type.Object({
    code: Type.String(),
    message: Type.String(),
    ...Type.Partial(Type.Object(position)).properties,
  }),
  Meta: Type.Object({
    bytes: Type.Integer({ description: "The document's size, once inflated or taken out of its form." }),
    parseMs: Type.Number(),
    options: anyObject("The options in force. Sent as the query, they give the same value."),
    accepted: Type.Optional(Type.Integer({ description: "With errors=skip or NDJSON: the number of good records." })),
    rejected: Type.Optional(Type.Integer({ description: "With errors=skip or NDJSON: the number of bad records." })),
  }),
  Reject: Type.Object({ line: position.line, text: text("The record as it was sent."), errors: diagnostics }),
  Line: Type.Union(
    [
      Type.Object({ grammar: Type.String(), columns: Type.Optional(Type.Array(Type.String())) }, { title: "First" }),
      Type.Object({ line: position.line, value: Type.Unknown() }, { title: "Record" }),
      ref("Reject"),
      Type.Object({ warnings, meta: ref("Meta") }, { title: "Last" }),
    ],
    { description: "A line of an NDJSON reply." },
  ),
  Parsed: Type.Object({
    grammar: Type.String(),
    value,
    rejects,
    warnings,
    meta: ref("Meta"),
  }),
  Problem: Type.Object({
    type: text("`urn:totalparse:error:<code>`"),
    title: Type.String(),
    status: Type.Integer(),
    detail: Type.String(),
    code: oneOf(Object.keys(PROBLEMS)),
    errors: Type.Optional(diagnostics),
    grammar: Type.Optional(Type.String()),
    meta: Type.Optional(ref("Meta")),
  }),
  Certificate: Type.Object({
    grade: Type.Object({ errors: necessity, consumes: necessity }),
    time: oneOf(["linear"]),
    strategy: oneOf(["deterministic", "memoized"]),
    conflicts: Type.Array(Type.Object({ rule: Type.String(), message: Type.String(), example: Type.String() })),
    code: Type.Optional(
      Type.Literal("trusted", { description: "It runs its author's code, which `time` leaves out." }),
    ),
  }),
  Grammars: Type.Object({ grammars: Type.Array(Type.Object(summary)) }),
  Grammar: Type.Object({
    ...summary,
    options,
    valueSchema,
    example: text("An input that it accepts."),
    ebnf: Type.String(),
  }),
  CheckRequest: Type.Object(
    {
      source: text(`A grammar file or a Table Schema. No code in it is run. At most ${CHECK_LIMITS.source} bytes.`),
      notation: Type.Optional(
        Type.String({ enum: ["peggy", "table"], description: "What the source is. Unless given, peggy." }),
      ),
      options: Type.Optional(anyObject("Options for the input, as in the query of /parse.")),
      input: Type.Optional(text(`A text to try it on. At most ${CHECK_LIMITS.input} bytes.`)),
      diagram: Type.Optional(Type.Boolean({ description: "Whether to draw its railroad diagram too." })),
    },
    { additionalProperties: false, examples: [{ source: 'list = ($[a-z]+)|1.., ","|', input: "oak,elm" }] },
  ),
  Checked: Type.Object({
    certificate: ref("Certificate"),
    ebnf: Type.String(),
    diagram: Type.Optional(text("Its railroad diagram as an SVG document, if asked for.")),
    warnings: Type.Array(ref("Diagnostic"), { description: "What looks wrong in the source, though it is sound." }),
    options,
    valueSchema,
    example: Type.Optional(text("For a table: a file that a sender can fill in.")),
    result: Type.Optional(
      Type.Union([
        Type.Object({
          ok: Type.Literal(true),
          value,
          rejects,
          warnings: Type.Optional(warnings),
          meta: Type.Optional(ref("Meta")),
        }),
        Type.Object({ ok: Type.Literal(false), errors: diagnostics, meta: Type.Optional(ref("Meta")) }),
      ]),
    ),
  }),
  Status: Type.Object({ status: Type.Literal("ok") }),
};
