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
    options: Type.Object(
      {},
      { additionalProperties: true, description: "The options in force. Sent as the query, they give the same value." },
    ),
  }),
  Parsed: Type.Object({
    grammar: Type.String(),
    value,
    warnings: Type.Array(ref("Warning"), { maxItems: 100 }),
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
  }),
  Grammars: Type.Object({ grammars: Type.Array(Type.Object(summary)) }),
  Grammar: Type.Object({
    ...summary,
    options: Type.Object({}, { additionalProperties: true, description: "The JSON Schema of its options." }),
    example: text("An input that it accepts."),
    ebnf: Type.String(),
  }),
  CheckRequest: Type.Object(
    {
      source: text(`A grammar in Peggy's notation, without code. At most ${CHECK_LIMITS.source} bytes.`),
      input: Type.Optional(text(`A text to try it on. At most ${CHECK_LIMITS.input} bytes.`)),
      diagram: Type.Optional(Type.Boolean({ description: "Whether to draw its railroad diagram too." })),
    },
    { additionalProperties: false, examples: [{ source: 'list = ($[a-z]+)|1.., ","|', input: "oak,elm" }] },
  ),
  Checked: Type.Object({
    certificate: ref("Certificate"),
    ebnf: Type.String(),
    diagram: Type.Optional(text("Its railroad diagram as an SVG document, if asked for.")),
    result: Type.Optional(
      Type.Union([
        Type.Object({ ok: Type.Literal(true), value }),
        Type.Object({ ok: Type.Literal(false), errors: diagnostics }),
      ]),
    ),
  }),
  Status: Type.Object({ status: Type.Literal("ok") }),
};
