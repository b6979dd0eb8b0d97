// The grammars that are written in the page, and sent to /check with each input.
import type { Grammar } from "./api.ts";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";

/** The source is limited to 128 KiB, and a character takes at least a byte. */
const MAX_SOURCE_LENGTH = 128 * 1024;

/** No served grammar can have such a `name`. */
export interface Notation extends Grammar {
  notation: "peggy" | "table";
  tab: string;
  /** What its source is called. */
  noun: string;
  starter: string;
  /** The options that it starts with. */
  query: string;
}

const FILTER = `// The first rule starts. An action says what value
// a rule makes: it is read, and never run.
filter = _ @all _

all = left:all _ "and" _ right:test
      { return { type: "and", left, right }; }
    / test

test = field:name _ op:(">=" / ">" / "=") _ value:value
       { return { type: "test", field, op, value }; }

value = [0-9]+ ("." [0-9]+)? { return Number(text()); }
      / '"' @$[^"]* '"'

name "a name" = $[a-z_]+
_ = [ \\t\\r\\n]*`;

const ORDERS = `{
  "fields": [
    { "name": "id", "type": "integer" },
    { "name": "customer",
      "constraints": { "required": true } },
    { "name": "placed", "type": "date" },
    { "name": "total", "type": "number",
      "constraints": { "minimum": 0 } },
    { "name": "status",
      "categories": ["open", "shipped"] }
  ],
  "primaryKey": ["id"]
}`;

export const NOTATIONS: Notation[] = [
  {
    name: "/own",
    notation: "peggy",
    tab: "Write your own",
    noun: "grammar",
    description: "Write a grammar in Peggy's notation. The service verifies it as you type, and keeps nothing.",
    starter: FILTER,
    example: 'price >= 9.50 and city = "Genève"',
    query: "",
  },
  {
    name: "/table",
    notation: "table",
    tab: "Declare a table",
    noun: "schema",
    description:
      "Write a Table Schema, and drop a CSV file on the page. Good rows are typed, and each bad cell is marked.",
    starter: ORDERS,
    example: `id,customer,placed,total,status
1041,Zoë Müller,2024-01-31,19.90,shipped
1042,Ada Okafor,2024-02-30,250,open
1043,Li Wei,2024-02-02,7.25,open
1044,Noor Haddad,2024-02-03,-12.00,Shipped
1045,José García,2024-02-05,,open`,
    query: "errors=skip",
  },
];

/** A source outlives a reload, unless the browser forbids storage. */
function inSession<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

/** The card that holds the source of one notation at a time. */
export class Source {
  readonly editor = new Editor("source");
  readonly #texts = new Map<Notation, string>();
  #notation?: Notation;

  constructor(changed: () => void) {
    const note = byId("source-note");
    const keep = (): void => {
      const [notation, text] = [this.#notation as Notation, this.text];
      note.textContent = "";
      this.#texts.set(notation, text);
      inSession((storage) => storage.setItem(notation.name, text));
      changed();
    };
    this.editor.area.addEventListener("input", keep);
    this.editor.guardPaste(
      (text) => text.length <= MAX_SOURCE_LENGTH,
      () => note.replaceChildren("Not pasted: it may have at most 128 KiB."),
    );
    byId("starter").addEventListener("click", () => {
      this.editor.show(this.#notation?.starter ?? "");
      keep();
    });
  }

  get text(): string {
    return this.editor.area.value;
  }

  show(notation: Notation | undefined): void {
    this.#notation = notation;
    byId("source-card").hidden = !notation;
    if (!notation) return;
    byId("source-label").textContent = `Your ${notation.noun}`;
    const kept = this.#texts.get(notation) ?? inSession((storage) => storage.getItem(notation.name));
    this.editor.show(kept ?? notation.starter);
  }
}
