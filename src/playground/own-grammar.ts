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
  description:
    "Write a grammar in Peggy's notation, without code. The service verifies it as you type, and keeps nothing.",
  example: "2 coffees (oat milk), 1 croissant",
  options: { properties: {} },
};

/** The source outlives a reload, unless the browser forbids storage. */
function inSession<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export function sourceEditor(changed: () => void): Editor {
  const editor = new Editor("source");
  const note = byId("source-note");
  editor.show(inSession((storage) => storage.getItem("source")) ?? STARTER);
  editor.area.addEventListener("input", () => {
    note.textContent = "";
    inSession((storage) => storage.setItem("source", editor.area.value));
    changed();
  });
  editor.guardPaste(
    (text) => text.length <= MAX_SOURCE_LENGTH,
    () => note.replaceChildren("Not pasted: a grammar may have at most 128 KiB."),
  );
  return editor;
}
