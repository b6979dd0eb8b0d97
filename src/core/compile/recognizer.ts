import { BRANCH, ENTRY } from "../output/layout.ts";
import { bare, type Part, parentsOf, reachable } from "../verify/graph.ts";
import { isCostlyAttempt } from "../verify/place-memos.ts";
import type { Plan } from "../verify/plan.ts";
import { block, forever, type Int, jump, type Label, returns, type Statement, trap, when } from "../wasm/code.ts";
import { type Callable, type Local, type Locals, ModuleBuilder } from "../wasm/module.ts";
import {
  add,
  complement,
  differs,
  greater,
  less,
  loadByte,
  max,
  not,
  or,
  shiftRight,
  store,
  storeByte,
  subtract,
} from "../wasm/operators.ts";
import {
  checkpoint,
  IMPORTS,
  isFresh,
  keyOf,
  mayBeKnown,
  type RecognizerModule,
  remembering,
  rewind,
} from "./accounting.ts";
import { read, SENTINEL, TEXT, Trapped, UNKNOWN, write } from "./addresses.ts";
import { AT_BOUNDARY } from "./byte-tests.ts";
import { type Bytes, leadBytes, within } from "./bytes.ts";
import { chooseFunctions } from "./choose-functions.ts";
import { type FirstBytes, inferFirstBytes } from "./first-bytes.ts";
import { Runs } from "./runs.ts";
import { Scanner, scannable } from "./scanner.ts";

const ENTRY_BYTES = 4 * ENTRY;

/** What all the functions of one grammar share. */
interface Grammar {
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
interface Site {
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
 * A module that exports `match(start, end, top)`. That gives where the match ends or a negative number, and leaves the
 * tape's new top in its register. `within(start, end)` does so with a sentinel at `end` meanwhile.
 */
export function generateRecognizer({ parts, backtracks }: Plan, counted: boolean): Uint8Array {
  const module = new ModuleBuilder(IMPORTS);
  const parents = parentsOf(parts);
  const costly = parts.filter((part) => backtracks && part.children.some((child) => isCostlyAttempt(part, child)));
  const rewinding = reachable(costly, (part) => parents.get(part) as Part[]);
  const grammar = {
    module,
    runs: new Runs(module),
    backtracks,
    functions: chooseFunctions(parts),
    firstBytes: inferFirstBytes(parts),
    rewinding,
    counted,
  };
  const root = functionFor(grammar, parts[0], true);
  module.complete();
  const match = module.define("match", [3, 1], ([p, end, t]) => [
    [write("end", end), grammar.runs.forgetMaps],
    root.call([p, 0, t], p, t),
    write("top", t),
    returns(p),
  ]);
  const within = module.define("within", [2, 1], ([p, end], locals) =>
    locals.ints(1, ([beyond]) => [
      [
        beyond.set(loadByte(end, TEXT)),
        storeByte(end, TEXT, SENTINEL),
        write("stride", 2 ** 30),
        write("maxDepth", 2 ** 30),
      ],
      match.call([p, end, 0], p),
      storeByte(end, TEXT, beyond),
      returns(max(p, -1)),
    ]),
  );
  return module.build({ match, within });
}

/**
 * A function of a position `p`, a depth `d` and, if it captures, the tape's top `t`. It gives where its match ends, or
 * the complement of where it failed, and the new `t`.
 */
function functionFor(
  grammar: Grammar,
  part: Part,
  capturing: boolean,
  form: "inline" | "iterate" = "inline",
): Callable {
  return grammar.module.define(`${form} ${part.id} ${capturing}`, capturing ? [3, 2] : [2, 1], (parameters, locals) =>
    locals.ints(1, ([scratch]) => {
      const [p, , ...t] = parameters;
      const site = { capturing, fail: returns(complement(p), ...t), depth: 0 };
      return [new Generator(grammar, parameters, scratch, locals)[form](part, site), returns(p, ...t)];
    }),
  );
}

/** Writes the body of one function. */
class Generator {
  readonly #grammar: Grammar;
  readonly #locals: Locals;
  readonly #scan: Scanner;
  readonly #p: Local;
  readonly #d: Local;
  readonly #t: Local;
  readonly #scratch: Local;

  constructor(grammar: Grammar, [p, d, t]: Local[], scratch: Local, locals: Locals) {
    this.#grammar = grammar;
    this.#locals = locals;
    this.#scan = new Scanner(grammar.module, grammar.runs, p, scratch);
    [this.#p, this.#d, this.#t, this.#scratch] = [p, d, t, scratch];
  }

  #code(part: Part, site: Site): Statement {
    if (!this.#grammar.functions.has(part) || (site.start && site.capturing)) return this.inline(part, site);
    return [this.#call(functionFor(this.#grammar, part, site.capturing), site), this.#failIfNegative(site)];
  }

  #call(callee: Callable, { capturing, depth }: Site): Statement {
    const t = capturing ? [this.#t] : [];
    return callee.call([this.#p, add(this.#d, depth), ...t], this.#p, ...t);
  }

  #failIfNegative({ fail }: Site): Statement {
    return when(less(this.#p, 0), [this.#p.set(complement(this.#p)), fail]);
  }

  inline(part: Part, site: Site): Statement {
    return [this.#grammar.counted && this.#grammar.module.host.steps.call([1]), this.#own(part, site)];
  }

  #own(part: Part, site: Site): Statement {
    const { node, children } = part;
    const { capturing, fail, known } = site;
    const [child] = children;
    const [p, t] = [this.#p, this.#t];
    const muted: Site = { ...site, capturing: false };
    switch (node.kind) {
      case "empty":
        return false;
      case "fail":
        return fail;
      case "end":
        return when(not(this.#scan.atEnd), fail);
      case "set":
        return this.#scan.one(node.set, known, fail);
      case "literal":
        return this.#scan.literal(node.bytes, known, fail);
      case "seq": {
        const moved = children.findIndex(({ mayConsume }) => mayConsume);
        const later = { ...site, known: undefined };
        return children.map((each, index) => this.#code(each, moved < 0 || index <= moved ? site : later));
      }
      case "choice":
        // for each alternative: if (its guard) { try it: if it matches, done; else go back }
        return this.#saving(site, (start, restore) =>
          block((done) => [
            children.map((alternative) => {
              const stop = node.committed && when(greater(p, start), fail);
              const back = [stop, this.#account(part, alternative, start), restore];
              return this.#attempt(alternative, site, jump(done), back);
            }),
            fail,
          ]),
        );
      case "loop":
        return this.#loop(part, site);
      case "look":
        // try the child; go back either way; fail if it matched or did not
        return this.#locals.ints(1, ([start]) => {
          const back = [this.#account(part, child, start), p.set(start)];
          const inner = node.negated ? muted : site;
          return block((done) => [
            start.set(p),
            this.#attempt(child, inner, [back, node.negated ? fail : jump(done)], back),
            !node.negated && fail,
          ]);
        });
      case "commit":
        return this.#code(child, { ...site, fail: giveUp("committed") });
      case "nest": {
        const depth = site.depth + Number(node.deep);
        const level = add(this.#d, depth);
        const deeper = [write("deepest", level), when(greater(level, read("maxDepth")), giveUp("tooDeep"))];
        return [
          this.#code(child, site),
          node.deep && when(greater(level, read("deepest")), deeper),
          this.#code(children[1], { ...site, known: child.mayConsume ? undefined : known, depth }),
        ];
      }
      case "capture":
        if (!capturing) return this.#code(child, site);
        return this.#locals.ints(1, ([saved]) => {
          const push = (start: Int): Statement => [store(t, 0, part.tag), store(t, 4, site.start ?? start)];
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
        return this.#locals.ints(1, ([start]) => [start.set(p), this.#code(child, { start, ...site })]);
      case "memo": {
        const plain = functionFor(this.#grammar, child, capturing);
        const again = remembering(this.#grammar.module, plain, part.slot, capturing);
        return [when(isFresh(p), this.#call(plain, site), this.#call(again, site)), this.#failIfNegative(site)];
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
  #saving({ capturing }: Site, body: (start: Local, restore: Statement) => Statement): Statement {
    const [p, t] = [this.#p, this.#t];
    return this.#locals.ints(capturing ? 2 : 1, ([start, top]) => [
      start.set(p),
      capturing && top.set(t),
      body(start, [p.set(start), capturing && t.set(top)]),
    ]);
  }

  /** Runs `matched`, which must leave, if the part matches, and `failed` if it was tried and did not. */
  #attempt(part: Part, site: Site, matched: Statement, failed: Statement): Statement {
    const { guard } = this.#grammar.firstBytes(part);
    const known = guard === undefined ? site.known : guard & (site.known ?? AT_BOUNDARY);
    const viable = guard === undefined ? 1 : this.#scan.nextIs(guard, site.known);
    if (viable === 0) return false;
    return when(viable, [block((out) => [this.#code(part, { ...site, known, fail: jump(out) }), matched]), failed]);
  }

  #account(part: Part, attempt: Part, start: Local): Statement {
    const { backtracks, module } = this.#grammar;
    return backtracks && isCostlyAttempt(part, attempt) && rewind(module, start, this.#p, this.#scratch);
  }

  /** A loop of one character that captures nothing is a run, except where it must be remembered. */
  #loop(part: Part, site: Site): Statement {
    const [item] = part.children;
    const { node } = bare(item);
    const run = this.#runIn(part, site);
    if (node.kind !== "set" || run === 0n || !within(leadBytes(node.set), run)) return this.iterate(part, site);
    if (part.slot < 0) return this.#run(run);
    const muted = { ...site, capturing: false };
    return when(
      isFresh(this.#p),
      this.#run(run),
      this.#call(functionFor(this.#grammar, part, false, "iterate"), muted),
    );
  }

  /** The bytes for which an iteration is sure to take one character, and to capture nothing. */
  #runIn({ children: [item] }: Part, { capturing }: Site): Bytes {
    return capturing && item.node.kind !== "set" ? 0n : scannable(this.#grammar.firstBytes(item).single);
  }

  #run(leads: Bytes): Statement {
    const { counted, module } = this.#grammar;
    if (!counted) return this.#scan.run(leads);
    return this.#locals.ints(1, ([start]) => [
      start.set(this.#p),
      this.#scan.run(leads),
      module.host.steps.call([subtract(this.#p, start)]),
    ]);
  }

  /**
   *     repeat {
   *       scan the run that the item is sure to take, if any
   *       try the item: if it fails, go back and leave
   *       now and then log a checkpoint, and pass a waypoint
   *     }
   *     close the waypoints
   */
  iterate(part: Part, site: Site): Statement {
    const { module, rewinding } = this.#grammar;
    const [item] = part.children;
    const p = this.#p;
    const run = this.#runIn(part, site);
    const remembered = part.slot >= 0;
    return this.#locals.ints(5, ([start, due, edge, waypoints, outerReach]) => {
      const nextDue = due.set(add(p, read("stride")));
      const log = when(greater(p, due), [checkpoint(part.id, start, p, this.#scratch), nextDue]);
      const pass = (end: Label): Statement =>
        when(greater(p, edge), [
          edge.set(or(p, read("waypointMask"))),
          log,
          when(not(isFresh(p)), this.#waypoint(part, site, waypoints, end)),
        ]);
      const t = site.capturing ? this.#t : undefined;
      return [
        [start.set(p), nextDue],
        remembered && [edge.set(or(p, read("waypointMask"))), waypoints.set(0)],
        rewinding.has(item) && [outerReach.set(read("reach")), write("reach", 0)],
        forever((end, again) => [
          run !== 0n && when(remembered ? isFresh(p) : 1, this.#run(run)),
          this.#saving(site, (from, restore) =>
            this.#attempt(
              item,
              { ...site, known: undefined },
              [remembered ? pass(end) : log, jump(again)],
              [this.#account(part, item, from), restore],
            ),
          ),
          jump(end),
        ]),
        remembered && when(waypoints, module.host.leave.call([waypoints, p, t ?? 0], t ?? this.#scratch)),
        rewinding.has(item) && write("reach", max(read("reach"), outerReach)),
      ];
    });
  }

  /** The rest of a loop is remembered as if it were a call: `if (it is known) leave; else open it`. */
  #waypoint({ slot }: Part, { capturing, depth }: Site, waypoints: Local, end: Label): Statement {
    const { recall, enter } = this.#grammar.module.host;
    const [p, result] = [this.#p, this.#scratch];
    const key = keyOf(slot, capturing);
    const operands = [key, p, capturing ? this.#t : 0, add(this.#d, depth)];
    const skip = [p.set(result), capturing && this.#t.set(read("top")), jump(end)];
    return [
      when(mayBeKnown(key, p), [recall.call(operands, result), when(differs(result, UNKNOWN), skip)]),
      enter.call(operands),
      waypoints.increase(1),
    ];
  }
}

const giveUp = (why: keyof typeof Trapped): Statement => [write("trapped", Trapped[why]), trap];
