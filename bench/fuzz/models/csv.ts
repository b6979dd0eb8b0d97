// Tables as docs/grammars.md has them, a character at a time. It shares no code with src/. It does not detect: the
// delimiter and the lines to skip are those in force.
import assert from "node:assert/strict";
import type { Options, Warning } from "../../../src/parsers/document/entry.ts";
import type { Line } from "../records.ts";

const DELIMITERS: Record<string, string> = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " " };
const QUOTES: Record<string, string | undefined> = { double: '"', single: "'" };
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d{1,3})?$/;

interface Cell {
  text: string;
  quoted: boolean;
}

class Reader {
  at = 0;
  line = 1;
  readonly text: string;
  readonly options: Options;
  readonly delimiter: string;
  /** One space after each delimiter is dropped. */
  readonly spaced: boolean;

  constructor(text: string, options: Options, spaced: boolean) {
    this.text = text;
    this.options = options;
    this.delimiter = DELIMITERS[options.delimiter as string] ?? options.delimiter;
    this.spaced = spaced;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** Goes past the line that has `end`. */
  passLine(end = this.at): void {
    const rest = /[^\r\n]*(\r\n?|\n)?/y;
    rest.lastIndex = end;
    rest.test(this.text);
    this.line += this.text.slice(this.at, rest.lastIndex).match(/\r\n?|\n/g)?.length ?? 0;
    this.at = rest.lastIndex;
  }

  /** The record here and where it ends, unless its quotes are broken. */
  record(): { cells: Cell[]; end: number } | undefined {
    const { text, delimiter, options } = this;
    const quote = QUOTES[options.quote as string];
    const endsCell = (at: number): boolean => at >= text.length || `\r\n${delimiter}`.includes(text[at]);
    const cells: Cell[] = [];
    for (let at = this.at; ; at += this.spaced && text[at + 1] === " " ? 2 : 1) {
      while (options.trim && text[at] === " ") at++;
      const quoted = at < text.length && text[at] === quote;
      let cell = "";
      if (quoted) {
        for (at++; ; cell += text[at++]) {
          if (at >= text.length) return undefined;
          const [escaper, escapable] = options.escape === "double" ? [quote, [quote]] : ["\\", [quote, "\\"]];
          if (text[at] === escaper && escapable.includes(text[at + 1])) at++;
          else if (text[at] === quote) break;
        }
        for (at++; text[at] === " " && delimiter !== " " && (!options.strict || options.trim); ) at++;
        if (!endsCell(at)) return undefined;
      } else {
        while (!endsCell(at)) cell += text[at++];
        if (options.strict && quote && cell.includes(quote)) return undefined;
        if (options.trim) cell = cell.replace(/ +$/, "");
      }
      cells.push({ text: cell, quoted });
      if (text[at] !== delimiter) return { cells, end: at };
    }
  }

  /** Goes past comments and, if they are no rows, blank lines. */
  passNonRecords(blanksToo: boolean): void {
    const isBlank = ({ cells }: { cells: Cell[] }): boolean =>
      cells.length === 1 && !cells[0].quoted && /^[ \t]*$/.test(cells[0].text);
    while (!this.done) {
      const record = this.record();
      if (this.text[this.at] !== this.options.comment && !(blanksToo && record && isBlank(record))) return;
      this.passLine();
    }
  }

  /** Whether only blank lines and bare delimiters are left. */
  get isSpent(): boolean {
    return this.options.strict
      ? this.done
      : [...this.text.slice(this.at)].every((c) => ` \t\r\n${this.delimiter}`.includes(c));
  }
}

/** Throws unless every line of the text is accounted for: as a row with the right cells, as a reject, or by a rule. */
export function checkTable(
  text: string,
  options: Options,
  warnings: Warning[],
  columns: string[],
  lines: Line[],
): void {
  const reader = new Reader(
    text,
    options,
    warnings.some(({ code }) => code === "spaces_skipped"),
  );
  const width = columns.length;
  for (let left = options.skip as number; left > 0 && !reader.done; left--) reader.passLine();
  reader.passNonRecords(!options.strict);
  const headerLine = options.header ? reader.line : undefined;
  if (options.header && lines[0]?.line !== reader.line) {
    const header = reader.record();
    const names = header?.cells.map(({ text }) => (options.strict ? text : text.replace(/^[ \xa0]+|[ \xa0]+$/g, "")));
    if (options.rows === "arrays" && (options.errors !== "skip" || names?.length === width))
      assert.deepEqual(columns, names, "the columns are not the header's");
    reader.passLine(header?.end);
  }

  const rows: [Cell[], unknown][] = [];
  for (const { line, value, text: rejected } of lines) {
    reader.passNonRecords(!options.strict && width > 1);
    assert.equal(line, reader.line, "a record is lost, or has the wrong line");
    const record = reader.record();
    if (rejected !== undefined) {
      const end = reader.at + rejected.length;
      assert.ok(
        text.startsWith(rejected, reader.at) && /^[\r\n]?$/.test(text.slice(end, end + 1)),
        "a reject is not whole lines of the text",
      );
      const isPlain = record?.cells.length === width && !/["']/.test(rejected) && line !== headerLine;
      assert.ok(!isPlain, "a good row is rejected");
      reader.passLine(end);
      continue;
    }
    assert.ok(record, "a row with broken quotes is accepted");
    assert.ok(
      record.cells.length === width || (record.cells.length < width && options.ragged === "pad"),
      "a row of another width is accepted",
    );
    rows.push([record.cells, value]);
    reader.passLine(record.end);
  }
  while (!reader.isSpent) {
    const before = reader.at;
    reader.passNonRecords(!options.strict);
    assert.ok(reader.at > before, "the last records are lost");
  }
  checkCells(rows, columns, options);
}

function checkCells(rows: [Cell[], unknown][], columns: string[], options: Options): void {
  for (const [index, name] of columns.entries()) {
    const cells = rows.map(([row]) => row[index] ?? { text: "", quoted: false });
    const filled = cells.filter(({ text }) => text !== "");
    const numeric = options.types === "infer" && filled.length > 0 && filled.every(({ text }) => NUMBER.test(text));
    const cellValue = ({ text, quoted }: Cell): unknown => {
      if (text === "" && (numeric || (options.empty === "null" && !quoted))) return null;
      return numeric ? Number(text) : text;
    };
    const key = options.rows === "objects" ? name : index;
    const found = rows.map(([, value]) => (value as Record<string, unknown>)[key]);
    assert.deepEqual(found, cells.map(cellValue), "a cell is wrong");
  }
}
