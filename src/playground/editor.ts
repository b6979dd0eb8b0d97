import type { Position } from "./api.ts";
import { byId, element } from "./dom.ts";
import { indexOf, START } from "./positions.ts";

export interface Mark extends Position {
  kind: "error" | "warning" | "opened";
}

/** `indexOf`, past a byte-order mark, which the service does not count. */
function indexIn(text: string, position: Position, from: Position): number {
  const unseen = from.line === 1 ? (/^\ufeff*/.exec(text)?.[0].length ?? 0) : 0;
  return unseen + indexOf(text.slice(unseen), position, from);
}

/** A text area with line numbers and marks. */
export class Editor {
  readonly area: HTMLTextAreaElement;
  readonly #backdrop: HTMLElement;
  readonly #frame: HTMLElement;
  #from = START;

  constructor(id: string) {
    this.area = byId(id);
    this.#backdrop = this.area.previousElementSibling as HTMLElement;
    this.#frame = this.area.parentElement as HTMLElement;
    this.area.addEventListener("input", () => this.mark([]));
  }

  show(text: string, from = START): void {
    if (this.area.value !== text) this.area.value = text;
    this.#from = from;
    this.mark([]);
  }

  /** Marks outside the text shown are passed over. Of two in one place, an error or else the first counts. */
  mark(marks: Mark[]): void {
    const lines = this.area.value.split("\n").map((text, index) => this.#line(text, this.#from.line + index, marks));
    const digits = String(this.#from.line + lines.length).length;
    this.#frame.style.setProperty("--gutter", `calc(${Math.max(digits, 2)}ch + 1.7rem)`);
    const all = document.createDocumentFragment();
    for (const line of lines) all.append(line);
    this.#backdrop.replaceChildren(all);
    this.area.ariaInvalid = String(marks.some(({ kind }) => kind === "error"));
  }

  #line(text: string, line: number, marks: Mark[]): HTMLElement {
    const row = element("div", {});
    row.dataset.line = String(line);
    const from = line === this.#from.line ? this.#from : { line, column: 1 };
    const here = marks.filter((mark) => mark.line === line && mark.column >= from.column);
    let done = 0;
    for (const mark of here.sort((a, b) => a.column - b.column)) {
      const at = indexIn(text, mark, from);
      if (at < done && mark.kind === "error") row.lastElementChild?.setAttribute("class", "error");
      if (at < done) continue;
      // A whole emoji or accented letter, or its two halves would be drawn wider than in the text area.
      const [{ segment }] = new Intl.Segmenter().segment(text.slice(at, at + 32) || " ");
      const marked = element("mark", { className: mark.kind }, segment);
      marked.dataset.at = `${line}:${mark.column}`;
      row.append(text.slice(done, at), marked);
      done = at + segment.length;
    }
    row.append(text.slice(done));
    return row;
  }

  /** Scrolls the editor, but not the page, to a mark. */
  reveal({ line, column }: Position): void {
    const mark = this.#backdrop.querySelector(`[data-at="${line}:${column}"]`);
    if (!mark) return;
    const frame = this.#frame.getBoundingClientRect();
    this.#frame.scrollTop += mark.getBoundingClientRect().top - frame.top - frame.height / 2;
  }

  placeCaret(position: Position): void {
    const at = indexIn(this.area.value, position, this.#from);
    this.area.setSelectionRange(at, at);
    this.area.focus();
    this.reveal(position);
  }

  /** Keeps out a paste that is too large to lay out, and hands over the text that it would have made. */
  guardPaste(fits: (text: string) => boolean, instead: (text: string) => void): void {
    this.area.addEventListener("paste", (event) => {
      const { value, selectionStart, selectionEnd, readOnly } = this.area;
      const text =
        value.slice(0, selectionStart) + (event.clipboardData?.getData("text") ?? "") + value.slice(selectionEnd);
      if (readOnly || fits(text)) return;
      event.preventDefault();
      instead(text);
    });
  }
}
