/** Work that ends sooner shows nothing. */
const QUIET_MS = 1000;
const REDRAW_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

const megabytes = (bytes: number): string => Math.floor(bytes / 1e6).toLocaleString("en");

/** One line on standard error that tells how far long work has come, if that is a terminal. */
export class Progress {
  readonly #terminal: NodeJS.WriteStream | undefined;
  #nextMs = performance.now() + QUIET_MS;
  #shown = false;

  constructor(stream: NodeJS.WriteStream = process.stderr) {
    this.#terminal = stream.isTTY && process.env.TERM !== "dumb" ? stream : undefined;
  }

  show(doing: string, bytes: number, total?: number): void {
    if (!this.#terminal || performance.now() < this.#nextMs) return;
    this.#nextMs = performance.now() + REDRAW_MS;
    this.#shown = true;
    const share = total ? ` of ${megabytes(total)} MB (${Math.floor((100 * bytes) / total)}%)` : " MB";
    this.#terminal.write(`${CLEAR_LINE}${doing} ${megabytes(bytes)}${share}`);
  }

  /** Call it before anything else is written there. */
  clear(): void {
    if (this.#shown) this.#terminal?.write(CLEAR_LINE);
    this.#shown = false;
  }
}
