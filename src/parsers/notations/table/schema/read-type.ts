import { quote } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { booleanType, FALSE_VALUES, TRUE_VALUES } from "../types/booleans.ts";
import { momentType } from "../types/dates.ts";
import { durationType } from "../types/duration.ts";
import type { FieldType } from "../types/field-type.ts";
import { parseFormat } from "../types/format.ts";
import { GEOPOINT_FORMATS } from "../types/geopoint.ts";
import { listType } from "../types/list.ts";
import type { MomentKind } from "../types/moment.ts";
import { integerType, numberType, PLAIN_STYLE, yearType } from "../types/numbers.ts";
import { STRING_FORMATS, textType } from "../types/strings.ts";
import { arrayType, GEOJSON_FORMATS, objectType } from "../types/structures.ts";
import { cellTextsOf, type Descriptor } from "./descriptor.ts";

/** Formats, marks and delimiters become grammars, so their length bounds the cost of those. */
const MAX_NOTATION = 100;

/** The types that a schema has made, by what they were made from. Fields that are declared alike share their grammars. */
export type Types = Map<string, FieldType>;

function shared(types: Types, from: readonly unknown[], make: () => FieldType): FieldType {
  const key = JSON.stringify(from);
  if (!types.has(key)) types.set(key, make());
  return types.get(key) as FieldType;
}

type Reader = (field: Descriptor, types: Types) => FieldType | undefined;

const plainBoolean = booleanType(TRUE_VALUES, FALSE_VALUES);

const ITEM_TYPES = {
  string: textType,
  integer: integerType(PLAIN_STYLE),
  number: numberType(PLAIN_STYLE),
  boolean: plainBoolean,
  date: momentType("date"),
  time: momentType("time"),
  datetime: momentType("datetime"),
};

const READERS: Record<string, Reader> = {
  string: withFormats(STRING_FORMATS),
  number: withoutFormats((field, types) => readNumber(field, types, "number")),
  integer: withoutFormats((field, types) => readNumber(field, types, "integer")),
  boolean: withoutFormats(readBoolean),
  object: withoutFormats(() => objectType),
  array: withoutFormats(() => arrayType),
  list: withoutFormats(readList),
  datetime: (field, types) => readMoment(field, types, "datetime"),
  date: (field, types) => readMoment(field, types, "date"),
  time: (field, types) => readMoment(field, types, "time"),
  year: withoutFormats(() => yearType),
  yearmonth: (field, types) => readMoment(field, types, "yearmonth"),
  duration: withoutFormats(() => durationType),
  geopoint: withFormats(GEOPOINT_FORMATS),
  geojson: withFormats(GEOJSON_FORMATS),
  any: withoutFormats(() => textType),
};

/** With no type, version 1 means `string` and version 2 `any`. In CSV those are the same, but that a string has formats. */
export function readType(field: Descriptor, types: Types): FieldType | undefined {
  const type = field.get("type");
  const name = type ? type.oneOf(Object.keys(READERS)) : "string";
  return name ? READERS[name](field, types) : undefined;
}

/** A schema that was made from a spreadsheet or a form has `""` for no format. */
function formatOf(field: Descriptor): Descriptor | undefined {
  const format = field.get("format");
  return format?.text === "" ? undefined : format;
}

function withFormats(formats: Record<string, FieldType>): Reader {
  return (field) => formats[formatOf(field)?.oneOf(Object.keys(formats)) ?? "default"];
}

function withoutFormats(read: Reader): Reader {
  return (field, types) => {
    const format = formatOf(field);
    if (format && format.text !== "default")
      format.warn("not_checked", `${format.shown} is passed over: this type has no formats`);
    return read(field, types);
  };
}

function readNotation(property: Descriptor | undefined): string | undefined {
  const text = property?.string();
  return text && text.length > MAX_NOTATION
    ? property?.refuse(`is longer than ${MAX_NOTATION} characters`, "too_costly")
    : text;
}

function readMark(property: Descriptor | undefined): string | undefined {
  const mark = readNotation(property);
  return mark && /[\d+-]/.test(mark) ? property?.mustBe("a mark with no digit or sign") : mark || undefined;
}

function readNumber(field: Descriptor, types: Types, kind: "number" | "integer"): FieldType {
  const hasDecimals = kind === "number";
  const decimalChar = (hasDecimals && readMark(field.get("decimalChar"))) || ".";
  const group = field.get("groupChar");
  const groupChar = readMark(group);
  if (hasDecimals && groupChar === decimalChar)
    group?.refuse(`must differ from decimalChar, which is ${quote(decimalChar)}`);
  const style = { decimalChar, groupChar, bareNumber: field.get("bareNumber")?.boolean() ?? true };
  return shared(types, [kind, style], () => (hasDecimals ? numberType(style) : integerType(style)));
}

function readBoolean(field: Descriptor): FieldType | undefined {
  const [yes, no] = [field.get("trueValues"), field.get("falseValues")];
  if (!yes && !no) return plainBoolean;
  const trueValues = yes ? cellTextsOf(yes.items()) : TRUE_VALUES;
  const falseValues = no ? cellTextsOf(no.items()) : FALSE_VALUES;
  const taken = new Set(trueValues);
  const both = falseValues.find((word) => taken.has(word));
  if (both !== undefined) return (no ?? yes)?.refuse(`makes ${quote(shorten(both))} both true and false`);
  return booleanType(trueValues, falseValues);
}

function readList(field: Descriptor, types: Types): FieldType | undefined {
  const item = field.get("itemType")?.oneOf(Object.keys(ITEM_TYPES) as (keyof typeof ITEM_TYPES)[]) ?? "string";
  const property = field.get("delimiter");
  const delimiter = readNotation(property) ?? ",";
  return delimiter === ""
    ? property?.refuse("must not be empty")
    : shared(types, ["list", item, delimiter], () => listType(ITEM_TYPES[item], delimiter));
}

function readMoment(field: Descriptor, types: Types, kind: MomentKind): FieldType | undefined {
  const property = formatOf(field);
  // Version 0 wrote its formats after "fmt:".
  const written = readNotation(property)?.replace(/^fmt:/, "") ?? "default";
  if (written === "default" || written === "any")
    return shared(types, [kind, written], () => momentType(kind, written === "any" ? written : undefined));
  const format = parseFormat(written);
  if (typeof format === "string") return property?.refuse(`${property.shown} ${format}`);
  return shared(types, [kind, written], () => momentType(kind, format));
}
