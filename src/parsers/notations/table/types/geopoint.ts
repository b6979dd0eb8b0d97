import { char, encode, Numeral, seq, takeWhile, takeWhile1 } from "../../../../core/index.ts";
import type { Json } from "../../../formats/json/grammar.ts";
import { Cell, CellGrammar } from "./cell.ts";
import type { FieldType, Spelling } from "./field-type.ts";
import { numberType, PLAIN_STYLE, roughFloat } from "./numbers.ts";
import { isObject, jsonIdentity, jsonIn } from "./structures.ts";

const [OPEN, COMMA, CLOSE] = encode("[,]");
const COORDINATE = new CellGrammar(takeWhile1("0123456789+-.eE"));
const SEPARATOR = new CellGrammar(seq(takeWhile(" "), char(","), takeWhile(" ")));
const number = numberType(PLAIN_STYLE).own;

function readCoordinate(part: Cell, most: number): boolean {
  if (!number.read(part)) return false;
  return Math.abs(roughFloat(part.text, part.start, part.end)) < most - 1e-9 || Math.abs(Number(String(part))) <= most;
}

function readPair(cell: Cell): boolean {
  const first = cell.match(COORDINATE, cell.start);
  const second = first < 0 ? -1 : cell.match(SEPARATOR, first);
  if (second < 0) return false;
  const [part, draft] = [new Cell(cell.source), cell.draft()];
  part.moveTo(cell.source, cell.start, first);
  if (!readCoordinate(part, 180)) return false;
  draft.byte(OPEN);
  draft.copy(part.text, part.start, part.end);
  part.moveTo(cell.source, second, cell.end);
  if (!readCoordinate(part, 90)) return false;
  draft.byte(COMMA);
  draft.copy(part.text, part.start, part.end);
  draft.byte(CLOSE);
  return cell.adopt();
}

function fromJson(pairIn: (json?: Json) => readonly Json[]): Spelling["read"] {
  const within = (json: Json, most: number): json is Numeral =>
    json instanceof Numeral && Math.abs(Number(json.text)) <= most;
  return (cell) => {
    const [lon, lat, more] = pairIn(jsonIn(cell));
    return (
      more === undefined && within(lon, 180) && within(lat, 90) && cell.become(encode(`[${lon.text},${lat.text}]`))
    );
  };
}

const readArray = fromJson((json) => (Array.isArray(json) ? json : []));
const readObject = fromJson((json) => (isObject(json) && Object.keys(json).length === 2 ? [json.lon, json.lat] : []));

function geopoint(read: Spelling["read"], write: (lon: string, lat: string) => string): FieldType {
  const spell = (value: string): string => write(...(value.slice(1, -1).split(",") as [string, string]));
  return {
    name: "geopoint",
    expected: `a longitude and a latitude such as ${spell("[2.35,48.85]")}`,
    own: { read },
    value: "json",
    identity: jsonIdentity,
    readConstant: (cell) => readArray(cell) || readObject(cell),
    spell,
    example: "[2.35,48.85]",
    valueSchema: { type: "array", items: { type: "number" }, minItems: 2, maxItems: 2 },
  };
}

/** In every format the value is `[longitude, latitude]`. */
export const GEOPOINT_FORMATS: Record<string, FieldType> = {
  default: geopoint(readPair, (lon, lat) => `${lon}, ${lat}`),
  array: geopoint(readArray, (lon, lat) => `[${lon}, ${lat}]`),
  object: geopoint(readObject, (lon, lat) => `{"lon": ${lon}, "lat": ${lat}}`),
};
