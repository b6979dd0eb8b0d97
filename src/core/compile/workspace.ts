import { copyBytes } from "../output/copy.ts";
import type { Home, Tape } from "../output/tape.ts";
import { type Exports, type Memory, type Module, platform } from "../wasm/platform.ts";
import { CHUNK, CHUNK_END, SENTINEL, SENTINELS, Slot, TEXT } from "./addresses.ts";
import { updateTables } from "./byte-tables.ts";

const PAGE = 2 ** 16;
const MiB = 2 ** 20;
/** Pages that stay untouched take no memory, so sizes are generous. Addresses must be positive 32-bit integers. */
const SMALLEST = 16 * MiB;
export const LARGEST = 2 ** 31 - PAGE;

// Fresh pages cost as much as parsing does, and a memory never shrinks. So a few are kept for good if they are
// small, and for a moment if they are large, in case large documents come in a row.
const MOST_IDLE = 3;
const KEPT = 64 * MiB;
const MOMENT_MS = 1000;

let idle: Workspace[] = [];
/** V8 collects all its garbage several times before it refuses a memory, so after a refusal it is not asked again soon. */
const REFUSED_MS = 60_000;
let refused = { pages: Infinity, until: 0 };
let expiry: ReturnType<typeof setTimeout> | undefined;

/** What compiled code may call, while it runs. */
export type Host = Record<string, (...operands: number[]) => unknown>;

/** A WebAssembly memory that holds one text and its tape. A parse inside a callback gets another. */
export class Workspace implements Home {
  bytes!: Uint8Array;
  registers!: Int32Array;
  chunk!: Int32Array;
  /** The address of the tape. */
  tapeAt = 0;
  /** Whatever has been put after the tape, so that it need not be put there again. */
  appended: unknown;
  host: Host = {};
  #tables = 0;
  readonly #memory: Memory;
  readonly #instances = new WeakMap<Module, Exports>();

  private constructor(memory: Memory) {
    this.#memory = memory;
    this.#view();
  }

  /**
   * Moves a tape and its text into a workspace, with this many bytes for the filter, and for the tape if that is
   * possible. Gives nothing if no memory can be had.
   */
  static take(tape: Tape, filterBytes: number, tapeBytes: number): Workspace | undefined {
    const filterAt = TEXT + tape.text.length + SENTINELS;
    const tapeAt = 16 * Math.ceil((filterAt + filterBytes) / 16);
    if (tapeAt + 4 * tape.length + PAGE > LARGEST) return undefined;
    const workspace = Workspace.#borrow(Math.min(tapeAt + tapeBytes, LARGEST));
    if (!workspace) return undefined;
    workspace.load(tape.text);
    workspace.registers[Slot.filter] = filterAt;
    workspace.tapeAt = tapeAt;
    tape.moveTo(workspace, new Int32Array(workspace.bytes.buffer, tapeAt));
    return workspace;
  }

  /** The workspace that holds a tape, with this many bytes free after it. A tape made elsewhere is moved into one. */
  static holding(tape: Tape, spareBytes: number): Workspace | undefined {
    const { home, ints } = tape;
    const needed = 4 * tape.length + spareBytes;
    if (home instanceof Workspace && ints.buffer === home.bytes.buffer && needed <= ints.byteLength) return home;
    const workspace = tape.compiled ? Workspace.take(tape, 0, needed) : undefined;
    return workspace && needed <= tape.ints.byteLength ? workspace : undefined;
  }

  static #borrow(bytes: number): Workspace | undefined {
    const index = idle.findIndex((each) => each.bytes.length >= bytes);
    if (index >= 0) return idle.splice(index, 1)[0];
    const pages = Math.ceil(Math.min(Math.max(1.25 * bytes, SMALLEST), LARGEST) / PAGE);
    if (pages >= refused.pages && Date.now() < refused.until) return undefined;
    try {
      const largest = idle.at(-1);
      if (!largest) return platform && new Workspace(new platform.Memory({ initial: pages, maximum: LARGEST / PAGE }));
      // A new memory would be held beside this one's touched pages, until the collector came.
      largest.#memory.grow(pages - largest.bytes.length / PAGE);
      largest.#view();
      return idle.pop();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      refused = { pages, until: Date.now() + REFUSED_MS };
      return undefined;
    }
  }

  exportsOf(module: Module, imports: readonly string[]): Exports {
    let exports = this.#instances.get(module);
    if (!exports) {
      this.#tables = updateTables(this.bytes, this.#tables);
      const calls = imports.map((name) => [name, (...operands: number[]) => this.host[name](...operands)]);
      const host = { ...Object.fromEntries(calls), memory: this.#memory };
      ({ exports } = new (platform as NonNullable<typeof platform>).Instance(module, { host }));
      this.#instances.set(module, exports);
    }
    return exports;
  }

  release(): void {
    this.appended = undefined;
    this.host = NO_HOST;
    idle.push(this);
    if (idle.length > 1) idle = idle.sort((a, b) => a.bytes.length - b.bytes.length).slice(-MOST_IDLE);
    if (this.bytes.length <= KEPT || expiry) return;
    expiry = setTimeout(dropLarge, MOMENT_MS);
    // Browsers have no such method, and no need of it.
    expiry.unref?.();
  }

  /** Growing empties the views that there were. */
  #view(): void {
    const { buffer } = this.#memory;
    this.bytes = new Uint8Array(buffer);
    this.registers = new Int32Array(buffer, 0, Object.keys(Slot).length);
    this.chunk = new Int32Array(this.#memory.buffer, CHUNK, (CHUNK_END - CHUNK) / 4);
  }

  load(text: Uint8Array): void {
    copyBytes(text, this.bytes, TEXT);
    this.bytes.fill(SENTINEL, TEXT + text.length, TEXT + text.length + SENTINELS);
  }
}

const NO_HOST: Host = {};

function dropLarge(): void {
  idle = idle.filter(({ bytes }) => bytes.length <= KEPT);
  expiry = undefined;
}
