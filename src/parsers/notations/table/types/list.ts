import { anyChar, encode, notFollowedBy, quote, seq, skipMany, string1, stringify } from "../../../../core/index.ts";
import { Cell, CellGrammar, type Draft } from "./cell.ts";
import type { FieldType } from "./field-type.ts";
import { SPECIALS } from "./numbers.ts";
import { arrayType, countMembers, jsonIdentity } from "./structures.ts";

const [OPEN, COMMA, CLOSE, QUOTE, BACKSLASH, SPACE] = encode('[,]"\\ ');

function writeString(draft: Draft, value: Cell): void {
  const { text, start, end } = value;
  let plain = start;
  while (plain < end && text[plain] >= SPACE && text[plain] !== QUOTE && text[plain] !== BACKSLASH) plain++;
  if (plain < end) draft.copy(encode(JSON.stringify(String(value))));
  else {
    draft.byte(QUOTE);
    draft.copy(text, start, end);
    draft.byte(QUOTE);
  }
}

/** Items in their default spelling, with a delimiter between them. */
export function listType(item: FieldType, delimiter: string): FieldType {
  const untilDelimiter = new CellGrammar(skipMany(seq(notFollowedBy(string1(delimiter)), anyChar)));
  const width = encode(delimiter).length;

  function read(cell: Cell): boolean {
    const [part, draft] = [new Cell(cell.source), cell.draft()];
    draft.byte(OPEN);
    for (let start = cell.start; start <= cell.end && cell.start < cell.end; ) {
      if (start > cell.start) draft.byte(COMMA);
      const end = cell.match(untilDelimiter, start);
      part.moveTo(cell.source, start, end);
      while (!item.keepsSpaces && part.start < end && part.text[part.start] === SPACE) part.start++;
      if (!item.own.read(part)) return false;
      if (item.value === "text") writeString(draft, part);
      else draft.copy(part.text, part.start, part.end);
      start = end + width;
    }
    draft.byte(CLOSE);
    return cell.adopt();
  }

  return {
    name: "list",
    expected: `a list with ${quote(delimiter)} between its items, each ${item.expected}`,
    own: { read },
    value: "json",
    keepsSpaces: item.keepsSpaces,
    identity: jsonIdentity,
    length: { of: countMembers, unit: "item" },
    readConstant: arrayType.own.read,
    spell: (value) => (JSON.parse(value) as unknown[]).join(delimiter),
    example: `[${item.value === "text" ? stringify(item.example) : item.example}]`,
    valueSchema: {
      type: "array",
      items: item.name === "number" ? { anyOf: [item.valueSchema, { enum: SPECIALS }] } : item.valueSchema,
    },
  };
}
