import type { Position } from "./api.ts";
import { byId, size } from "./dom.ts";
import { Editor, type Mark } from "./editor.ts";
import { displayText } from "./file-text.ts";
import { fitsEditor, passageAround, START } from "./positions.ts";

const HEAD_LENGTH = 100_000;

/** The document to parse: typed text, or a file, which is sent as its own bytes and shown read-only. */
export class Input {
  readonly #editor = new Editor("input");
  #typed = "";
  #file?: File;
  #decoded?: { encoding: string; text: string };
  #marks: Mark[] = [];

  constructor(changed: () => void) {
    const use = (file: File | undefined): void => {
      this.#open(file);
      changed();
    };
    this.#editor.area.addEventListener("input", () => {
      this.#typed = this.#editor.area.value;
      changed();
    });
    this.#editor.guardPaste(fitsEditor, (text) => use(new File([text], "pasted.txt")));
    watchForFiles(use);
    byId("close").addEventListener("click", () => {
      use(undefined);
      this.#editor.area.focus();
    });
  }

  get typed(): string {
    return this.#typed;
  }

  get file(): File | undefined {
    return this.#file;
  }

  /** Enough of its start to hold a table's header. */
  get head(): string {
    return (this.#file ? (this.#decoded?.text ?? "") : this.#typed).slice(0, HEAD_LENGTH);
  }

  replace(text: string, file?: File): void {
    this.#typed = text;
    this.#open(file);
  }

  #open(file: File | undefined): void {
    this.#file = file;
    this.#decoded = undefined;
    this.#editor.area.readOnly = file !== undefined;
    this.#editor.show(file ? "" : this.#typed);
    byId("file-bar").hidden = !file;
    byId("file-name").textContent = file?.name ?? "";
  }

  /** Decodes a file as the service did, so that its marks fall in the right places. */
  async decodeAs(encoding: string): Promise<void> {
    const file = this.#file;
    if (!file || this.#decoded?.encoding === encoding) return;
    const text = await displayText(file, encoding);
    if (file === this.#file) this.#decoded = { encoding, text };
  }

  mark(marks: Mark[]): void {
    this.#marks = marks;
    this.#showAround(marks[0] ?? START);
    if (this.#file && marks[0]) this.#editor.reveal(marks[0]);
  }

  goTo(position: Position): void {
    this.#showAround(position);
    this.#editor.placeCaret(position);
  }

  #showAround(position: Position): void {
    if (this.#file && this.#decoded) {
      const { text, from, whole } = passageAround(this.#decoded.text, position);
      const facts = [this.#file.name, size(this.#file.size), this.#decoded.encoding];
      byId("file-name").textContent = [...facts, ...(whole ? [] : ["sent whole, shown in part"])].join(" · ");
      this.#editor.show(text, from);
    }
    this.#editor.mark(this.#marks);
  }
}

/** A file may be chosen, or dropped anywhere on the page. */
function watchForFiles(use: (file: File) => void): void {
  const chooser = byId<HTMLInputElement>("file");
  byId("open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    if (chooser.files?.[0]) use(chooser.files[0]);
    // Or the same file could not be chosen again.
    chooser.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop" && event.dataTransfer.files[0]) use(event.dataTransfer.files[0]);
    });
  }
}
