import { Decimal } from "decimal.js";
import { encode, Numeral, type Parser, ROOT, readValue, recognize, type Tape } from "../../../../core/index.ts";
import { type Json, passedThrough, structured } from "../../../formats/json/grammar.ts";
import type { Cell } from "./cell.ts";
import type { FieldType, JsonSchema } from "./field-type.ts";

/** Far past any GeoJSON, and shallow enough to walk by recursion. */
export const MAX_CELL_DEPTH = 100;

type JsonObject = { [key: string]: Json };

export const isObject = (json: Json | undefined): json is JsonObject =>
  typeof json === "object" && json !== null && !Array.isArray(json) && !(json instanceof Numeral);

/** Looks at the tape of a cell's JSON. Nothing, if it is not JSON. */
function onTape<T>(grammar: Parser, { text, start, end, source }: Cell, look: (tape: Tape) => T): T | undefined {
  const { maxDepth, meter } = source.engine;
  const result = recognize(grammar, text.subarray(start, end), { maxDepth: Math.min(maxDepth, MAX_CELL_DEPTH), meter });
  if (!result.ok) return undefined;
  try {
    return look(result.tape);
  } finally {
    result.tape.release();
  }
}

export const jsonIn = (cell: Cell): Json | undefined =>
  onTape(structured.strict, cell, (tape) => readValue(tape) as Json);

/** Checks the JSON without building it. */
function opensWith(bracket: string): (cell: Cell) => boolean {
  const byte = bracket.charCodeAt(0);
  return (cell) => onTape(passedThrough.strict, cell, (tape) => tape.text[tape.startOf(ROOT)] === byte) === true;
}

/** The same text for equal values, whatever their spacing, the order of their keys and the spelling of their numbers. */
function canonical(json: Json): string {
  if (json instanceof Numeral) return new Decimal(json.text).toString();
  if (Array.isArray(json)) return `[${json.map(canonical)}]`;
  if (!isObject(json)) return JSON.stringify(json);
  const members = Object.keys(json).sort();
  return `{${members.map((key) => `${JSON.stringify(key)}:${canonical(json[key])}`)}}`;
}

export const jsonIdentity = (value: Cell): string => canonical(jsonIn(value) ?? null);
export const countMembers = (value: Cell): number => Object.keys(jsonIn(value) ?? []).length;

const [LF, CR] = encode("\n\r");

/** JSON has line ends only between its tokens, and a record of NDJSON must have none. */
function onOneLine(cell: Cell): true {
  const written = cell.text.subarray(cell.start, cell.end);
  return (
    (!written.includes(LF) && !written.includes(CR)) ||
    cell.become(written.filter((byte) => byte !== LF && byte !== CR))
  );
}

function jsonType(
  name: string,
  noun: string,
  example: string,
  valueSchema: JsonSchema,
  fits: (cell: Cell) => boolean,
): FieldType {
  return {
    name,
    expected: `${noun} such as ${example}`,
    own: { read: (cell) => fits(cell) && onOneLine(cell) },
    value: "json",
    identity: jsonIdentity,
    length: { of: countMembers, unit: name === "array" ? "item" : "member" },
    example,
    valueSchema,
  };
}

export const objectType = jsonType("object", "a JSON object", '{"a":1}', { type: "object" }, opensWith("{"));
export const arrayType = jsonType("array", "a JSON array", "[1,2]", { type: "array" }, opensWith("["));

/** How many arrays lie around each position. */
const NESTING = new Map(
  Object.entries({ Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
);

const allOf = (json: Json | undefined, fits: (item: Json) => boolean): json is Json[] =>
  Array.isArray(json) && json.every(fits);

function hasPositions(json: Json | undefined, nesting: number): boolean {
  if (nesting > 0) return allOf(json, (item) => hasPositions(item, nesting - 1));
  return allOf(json, (item) => item instanceof Numeral) && json.length !== 1;
}

function isGeometry(json?: Json): boolean {
  if (!isObject(json)) return false;
  if (json.type === "GeometryCollection") return allOf(json.geometries, isGeometry);
  const nesting = NESTING.get(json.type as string);
  return nesting !== undefined && hasPositions(json.coordinates, nesting);
}

const isFeature = (json?: Json): boolean =>
  isObject(json) && json.type === "Feature" && (json.geometry === null || isGeometry(json.geometry));

const isGeoJson = (json?: Json): boolean =>
  isObject(json) && json.type === "FeatureCollection"
    ? allOf(json.features, isFeature)
    : isFeature(json) || isGeometry(json);

const isTopology = (json?: Json): boolean =>
  isObject(json) && json.type === "Topology" && isObject(json.objects) && Array.isArray(json.arcs);

const TYPED_OBJECT = { type: "object", properties: { type: { type: "string" } }, required: ["type"] };

export const GEOJSON_FORMATS: Record<string, FieldType> = {
  default: jsonType("geojson", "GeoJSON", '{"type":"Point","coordinates":[2.35,48.85]}', TYPED_OBJECT, (cell) =>
    isGeoJson(jsonIn(cell)),
  ),
  topojson: jsonType("geojson", "TopoJSON", '{"type":"Topology","objects":{},"arcs":[]}', TYPED_OBJECT, (cell) =>
    isTopology(jsonIn(cell)),
  ),
};
