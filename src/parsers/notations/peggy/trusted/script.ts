import * as acorn from "acorn";
import { describeSyntaxError } from "../actions/read-action.ts";
import type { Findings } from "../findings.ts";
import { type Code, offsetIn } from "../syntax.ts";
import type { Helpers } from "./host.ts";

export interface Action {
  readonly code: Code;
  readonly labels: readonly string[];
}

/** Runs the initializers for one input, and gives the actions. */
export type Script = (helpers: Helpers) => readonly ((...labels: unknown[]) => unknown)[];

const HELPERS: readonly (keyof Helpers)[] = [
  "input",
  "options",
  "text",
  "offset",
  "range",
  "location",
  "error",
  "expected",
];

const isGlobal = ({ source }: Code): boolean => /^\{\{.*\}\}$/s.test(source);

/** The file's code as one script. Its syntax is checked now, but nothing runs before the first input. */
export function scriptOf(initializers: readonly Code[], actions: readonly Action[], findings: Findings): Script {
  const pieces: { text: string; code?: Code; from?: number }[] = [];
  const add = (text: string): void => void pieces.push({ text });
  const addInside = (code: Code, braces: number): void =>
    void pieces.push({ text: `${code.source.slice(braces, -braces)}\n;`, code, from: braces });

  // As in Peggy, the code is strict, and the first initializer sees neither the input nor the helpers.
  add('"use strict";');
  for (const code of initializers.filter(isGlobal)) addInside(code, 2);
  add(`return ({ ${HELPERS} }) => (function () {`);
  for (const code of initializers.filter((each) => !isGlobal(each))) addInside(code, 1);
  add("return [");
  for (const { code, labels } of actions) {
    pieces.push({ text: `function (${labels}) {`, code });
    addInside(code, 1);
    add("},");
  }
  add("]; })();");
  const body = pieces.map(({ text }) => text).join("");

  try {
    acorn.parse(body, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
  } catch (error) {
    let { at, message } = describeSyntaxError(error);
    let offset = 0;
    for (const { text, code, from } of pieces) {
      if (code) offset = offsetIn(code, from === undefined ? 0 : Math.min(from + at, code.source.length - 1));
      at -= text.length;
      if (at < 0) break;
    }
    findings.add("syntax", offset, `this is not strict JavaScript: ${message}`);
  }

  let script: Script | undefined;
  return (helpers) => {
    script ??= new Function(body)() as Script;
    return script(helpers);
  };
}
