import type { Grammar } from "./api.ts";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";

/** The source is limited to 128 KiB, and a character takes at least a byte. */
const MAX_SOURCE_LENGTH = 128 * 1024;

const STARTER = `// The first rule starts. Labels name the fields,
// @ picks one value, and $ takes the text.
order = _ @item|1.., _ "," _| _

item  = count:number _ name:word notes:(_ @note)*
note  = "(" @$[^)]* ")"

number "a number" = $[0-9]+
word "a word"     = $[a-z]i+
_                 = [ \\t\\r\\n]*
`;

/** The grammar that is written in the page. No served grammar can have its name. */
export const OWN: Grammar = {
  name: "/own",
  description: "Write a grammar in Peggy's notation, without code. It is verified as you type, and never stored.",
  example: "2 coffees (oat milk), 1 croissant",
  options: { properties: {} },
};

export function sourceEditor(changed: () => void): Editor {
  const editor = new Editor("source");
  const note = byId("source-note");
  editor.show(STARTER);
  editor.area.addEventListener("input", () => {
    note.textContent = "";
    changed();
  });
  editor.guardPaste(
    (text) => text.length <= MAX_SOURCE_LENGTH,
    () => note.replaceChildren("Not pasted: a grammar may have at most 128 KiB."),
  );
  return editor;
}
