// A hint names an option as a query does: name=value, several joined by &, or a choice of words joined by |.
import { element } from "./dom.ts";
import type { Options } from "./options.ts";

/** A value is a word, a sign, or a sign as a URL writes it. A full stop after a word ends the sentence. */
const SETTING = /\b([a-z]+)=(%[0-9A-Fa-f]{2}|[\w-]+(?:\|[\w-]+)*|[^\s\w])/g;
const QUERY = new RegExp(`${SETTING.source}(?:&${SETTING.source})*`, "g");

type Setting = [name: string, value: string];

/** The text, with a button in the place of each query that these options allow. */
export function withButtons(text: string, options: Options): (Node | string)[] {
  const pieces: (Node | string)[] = [];
  let done = 0;
  for (const { 0: query, index } of text.matchAll(QUERY)) {
    const choices = choicesIn(query);
    if (!choices.flat().every(([name, value]) => options.allows(name, value))) continue;
    const buttons = choices.flatMap((settings) => [" or ", buttonFor(settings, options)]).slice(1);
    pieces.push(text.slice(done, index), ...buttons);
    done = index + query.length;
  }
  return [...pieces, text.slice(done)];
}

function choicesIn(query: string): Setting[][] {
  const decoded = (value: string): string =>
    value.replace(/^%(..)$/, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  const settings = Array.from(query.matchAll(SETTING), ([, name, value]): Setting => [name, decoded(value)]);
  const [[name, value]] = settings;
  return settings.length === 1 && /\w\|/.test(value) ? value.split("|").map((word) => [[name, word]]) : [settings];
}

function buttonFor(settings: Setting[], options: Options): HTMLElement {
  const onclick = (): void => {
    // The button goes with the result that it is in, and would take the keyboard's place in the page along.
    document.getElementById("outcome")?.focus({ preventScroll: true });
    options.apply(settings);
  };
  const label = settings.map((setting) => setting.join("=")).join("&");
  return element("button", { type: "button", className: "apply", title: "Apply this option", onclick }, label);
}
