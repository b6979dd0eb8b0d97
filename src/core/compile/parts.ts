import { BRANCH, ENTRY_BYTES } from "../output/layout.ts";
import type { Part } from "../verify/graph.ts";
import { isCostlyAttempt } from "../verify/place-memos.ts";
import { block, type Int, jump, returns, type Statement, trap, when } from "../wasm/code.ts";
import type { Callable, Local, Locals } from "../wasm/module.ts";
import { add, complement, greater, less, not, shiftRight, store, subtract } from "../wasm/operators.ts";
import { isFresh, type RecognizerModule, remembering, rewind } from "./accounting.ts";
import { read, Trapped, write } from "./addresses.ts";
import { AT_BOUNDARY } from "./byte-tests.ts";
import type { Bytes } from "./bytes.ts";
import type { FirstBytes } from "./first-bytes.ts";
import { iterate, loop } from "./loops.ts";
import type { Runs } from "./runs.ts";
import { Scanner } from "./scanner.ts";

/** What all the functions of one grammar share. */
export interface Grammar {
  readonly module: RecognizerModule;
  readonly runs: Runs;
  readonly backtracks: boolean;
  readonly functions: ReadonlySet<Part>;
  readonly firstBytes: (part: Part) => FirstBytes;
  /** The parts that have a costly attempt in them. */
  readonly rewinding: ReadonlySet<Part>;
  /** Whether every part reports a step, so that tests can count them. */
  readonly counted: boolean;
}

/** What the code around a part tells it. */
export interface Site {
  readonly capturing: boolean;
  /** Leaves on failure, with `p` where the failure was. */
  readonly fail: Statement;
  /** What the next byte is known to be among. */
  readonly known?: Bytes;
  /** Levels of nesting since the function began. */
  readonly depth: number;
  /** Under `widen`, where captures begin. */
  readonly start?: Local;
}

/**
 * A function of a position `p`, a depth `d` and, if it captures, the tape's top `t`. It gives where its match ends, or
 * the complement of where it failed, and the new `t`.
 */
export function functionFor(
  grammar: Grammar,
  part: Part,
  capturing: boolean,
  form: "inline" | "iterate" = "inline",
): Callable {
  return grammar.module.define(`${form} ${part.id} ${capturing}`, capturing ? [3, 2] : [2, 1], (parameters, locals) =>
    locals.ints(1, ([scratch]) => {
      const [p, , ...t] = parameters;
      const site = { capturing, fail: returns(complement(p), ...t), depth: 0 };
      const body = new Body(grammar, parameters, scratch, locals);
      return [form === "inline" ? body.inline(part, site) : iterate(body, part, site), returns(p, ...t)];
    }),
  );
}

/** Writes the body of one function. */
export class Body {
  readonly grammar: Grammar;
  readonly locals: Locals;
  readonly scan: Scanner;
  readonly p: Local;
  readonly d: Local;
  readonly t: Local;
  readonly scratch: Local;

  constructor(grammar: Grammar, [p, d, t]: Local[], scratch: Local, locals: Locals) {
    this.grammar = grammar;
    this.locals = locals;
    this.scan = new Scanner(grammar.module, grammar.runs, p, scratch);
    [this.p, this.d, this.t, this.scratch] = [p, d, t, scratch];
  }

  #code(part: Part, site: Site): Statement {
    if (!this.grammar.functions.has(part) || (site.start && site.capturing)) return this.inline(part, site);
    return [this.call(functionFor(this.grammar, part, site.capturing), site), this.#failIfNegative(site)];
  }

  call(callee: Callable, { capturing, depth }: Site): Statement {
    const t = capturing ? [this.t] : [];
    return callee.call([this.p, add(this.d, depth), ...t], this.p, ...t);
  }

  #failIfNegative({ fail }: Site): Statement {
    return when(less(this.p, 0), [this.p.set(complement(this.p)), fail]);
  }

  inline(part: Part, site: Site): Statement {
    return [this.grammar.counted && this.grammar.module.host.steps.call([1]), this.#own(part, site)];
  }

  #own(part: Part, site: Site): Statement {
    const { node, children } = part;
    const { capturing, fail, known } = site;
    const [child] = children;
    const [p, t] = [this.p, this.t];
    const muted: Site = { ...site, capturing: false };
    switch (node.kind) {
      case "empty":
        return false;
      case "fail":
        return fail;
      case "end":
        return when(not(this.scan.atEnd), fail);
      case "set":
        return this.scan.one(node.set, known, fail);
      case "literal":
        return this.scan.literal(node.bytes, known, fail);
      case "seq": {
        const moved = children.findIndex(({ mayConsume }) => mayConsume);
        const later = { ...site, known: undefined };
        return children.map((each, index) => this.#code(each, moved < 0 || index <= moved ? site : later));
      }
      case "choice":
        // for each alternative: if (its guard) { try it: if it matches, done; else go back }
        return this.saving(site, (start, restore) =>
          block((done) => [
            children.map((alternative) => {
              const stop = node.committed && when(greater(p, start), fail);
              const back = [stop, this.account(part, alternative, start), restore];
              return this.attempt(alternative, site, jump(done), back);
            }),
            fail,
          ]),
        );
      case "loop":
        return loop(this, part, site);
      case "look":
        // try the child; go back either way; fail if it matched or did not
        return this.locals.ints(1, ([start]) => {
          const back = [this.account(part, child, start), p.set(start)];
          const inner = node.negated ? muted : site;
          return block((done) => [
            start.set(p),
            this.attempt(child, inner, [back, node.negated ? fail : jump(done)], back),
            !node.negated && fail,
          ]);
        });
      case "commit":
        return this.#code(child, { ...site, fail: giveUp("committed") });
      case "nest": {
        const depth = site.depth + Number(node.deep);
        const level = add(this.d, depth);
        const deeper = [write("deepest", level), when(greater(level, read("maxDepth")), giveUp("tooDeep"))];
        return [
          this.#code(child, site),
          node.deep && when(greater(level, read("deepest")), deeper),
          this.#code(children[1], { ...site, known: child.mayConsume ? undefined : known, depth }),
        ];
      }
      case "capture":
        if (!capturing) return this.#code(child, site);
        return this.locals.ints(1, ([saved]) => {
          const push = (start: Int): Statement => [
            when(greater(t, read("lastEntry")), giveUp("tapeFull")),
            store(t, 0, part.tag),
            store(t, 4, site.start ?? start),
          ];
          if (part.tag & BRANCH)
            // entry = t; push(tag, p); the child; entry.end = t - entry
            return [
              saved.set(t),
              push(p),
              t.increase(ENTRY_BYTES),
              this.#code(child, site),
              store(saved, 8, shiftRight(subtract(t, saved), 2)),
            ];
          // start = p; the child, muted; push(tag, start, p)
          return [saved.set(p), this.#code(child, muted), push(saved), store(t, 8, p), t.increase(ENTRY_BYTES)];
        });
      case "mute":
        return this.#code(child, muted);
      case "widen":
        return this.locals.ints(1, ([start]) => [start.set(p), this.#code(child, { start, ...site })]);
      case "memo": {
        const plain = functionFor(this.grammar, child, capturing);
        const again = remembering(this.grammar.module, plain, part.slot, capturing);
        return [when(isFresh(p), this.call(plain, site), this.call(again, site)), this.#failIfNegative(site)];
      }
      case "rule":
      case "repeat":
      case "label":
      case "finished":
        return this.#code(child, site);
      case "bind":
        throw new Error("a dynamic grammar cannot be compiled");
    }
  }

  /** Notes `p` and `t`, for code that may go back to them. */
  saving({ capturing }: Site, body: (start: Local, restore: Statement) => Statement): Statement {
    const [p, t] = [this.p, this.t];
    return this.locals.ints(capturing ? 2 : 1, ([start, top]) => [
      start.set(p),
      capturing && top.set(t),
      body(start, [p.set(start), capturing && t.set(top)]),
    ]);
  }

  /** Runs `matched`, which must leave, if the part matches, and `failed` if it was tried and did not. */
  attempt(part: Part, site: Site, matched: Statement, failed: Statement): Statement {
    const { guard } = this.grammar.firstBytes(part);
    const known = guard === undefined ? site.known : guard & (site.known ?? AT_BOUNDARY);
    const viable = guard === undefined ? 1 : this.scan.nextIs(guard, site.known);
    if (viable === 0) return false;
    return when(viable, [block((out) => [this.#code(part, { ...site, known, fail: jump(out) }), matched]), failed]);
  }

  account(part: Part, attempt: Part, start: Local): Statement {
    const { backtracks, module } = this.grammar;
    return backtracks && isCostlyAttempt(part, attempt) && rewind(module, start, this.p, this.scratch);
  }
}

const giveUp = (why: keyof typeof Trapped): Statement => [write("trapped", Trapped[why]), trap];
