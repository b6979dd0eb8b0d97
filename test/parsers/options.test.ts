import { Type } from "@sinclair/typebox";
import t from "tap";
import { OptionError, optionsSchema, resolveOptions } from "../../src/parsers/document/options.ts";

const entry = {
  name: "table",
  options: Type.Object({
    rows: Type.Union([Type.Literal("arrays"), Type.Literal("objects")], { default: "arrays" }),
    header: Type.Boolean({ default: true }),
    columns: Type.Optional(Type.Integer({ minimum: 1, maximum: 9 })),
    skip: Type.Union([Type.Literal("auto"), Type.Integer({ minimum: 0, maximum: 99 })], { default: "auto" }),
  }),
};

t.test("defaults are filled in, and unset options left out", async (t) => {
  t.strictSame(resolveOptions(entry, { columns: undefined }), { rows: "arrays", header: true, skip: "auto" });
  t.strictSame(Object.keys(optionsSchema(entry).properties), [
    "rows",
    "header",
    "columns",
    "skip",
    "errors",
    "encoding",
  ]);
});

t.test("text and typed values give the same options", async (t) => {
  const typed = { rows: "objects", header: false, skip: 0, columns: 9, encoding: "guess" };
  t.strictSame(resolveOptions(entry, typed), typed);
  t.strictSame(resolveOptions(entry, Object.fromEntries(new URLSearchParams(typed))), typed);
  t.equal(resolveOptions(entry, { encoding: "Latin1" }).encoding, "windows-1252");
});

t.test("a refusal names the option and what is allowed", async (t) => {
  for (const [given, message] of [
    [{ colums: "2" }, 'unknown option "colums"; table takes rows, header, columns, skip, errors, encoding'],
    [{ rows: "Objects" }, 'option "rows" must be arrays or objects, not "Objects"'],
    [{ header: 1 }, 'option "header" must be true or false, not "1"'],
    [{ skip: "100" }, 'option "skip" must be auto or a whole number from 0 to 99, not "100"'],
    [{ rows: ["arrays", "arrays"] }, 'option "rows" is given more than once'],
    [{ encoding: "base64" }, /"encoding" must be guess or/],
    [{ constructor: "1" }, /unknown option "constructor"/],
    [{ rows: `\x1b${"x".repeat(500)}` }, /not "\ufffdx{39}…"$/],
  ]) {
    t.throws(() => resolveOptions(entry, given), { name: "OptionError", code: "invalid_option", message });
  }
});

t.test("nothing is coerced loosely", async (t) => {
  for (const skip of ["", " 1", "+1", "-0", "1.0", "1e1", "0x1", 1.5, Number.NaN, true, null, {}]) {
    t.throws(() => resolveOptions(entry, { skip }), OptionError);
  }
});
