import { type TSchema, Type } from "@sinclair/typebox";
import type { Entry } from "../../parsers/document/entry.ts";
import { ref, schemas } from "./schemas.ts";

/**
 * The schemas that type one grammar's replies: `Parsed.<grammar>`, `Value.<grammar>`, and `Rule.<grammar>.<rule>` for
 * each of the value's definitions, since a reference in an OpenAPI document starts from the document's root.
 */
export function schemasOf({ name, valueSchema = {} }: Entry): [string, unknown][] {
  const rule = (definition: string): string => `Rule.${name}.${definition}`;
  const relink = (key: string, member: unknown): unknown =>
    key === "$ref" && typeof member === "string" ? ref(rule(member.replace("#/$defs/", ""))).$ref : member;
  const { $defs = {}, $schema: _dialect, ...root } = JSON.parse(JSON.stringify(valueSchema, relink));
  const value = { ...ref(`Value.${name}`), description: "With each=line, an array of these." } as TSchema;
  return [
    [`Parsed.${name}`, Type.Object({ ...schemas.Parsed.properties, value })],
    [`Value.${name}`, root],
    ...Object.entries($defs).map(([definition, schema]): [string, unknown] => [rule(definition), schema]),
  ];
}
