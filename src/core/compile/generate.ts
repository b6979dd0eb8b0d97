import { BRANCH, ENTRY } from "../output/layout.ts";
import type { Part } from "../verify/graph.ts";
import type { Plan } from "../verify/plan.ts";
import { type Bytes, findGuards } from "./bytes.ts";
import { chooseFunctions } from "./choose-functions.ts";
import { deepInLoops } from "./long-loops.ts";
import { Tests } from "./tests.ts";

type Mode = "capture" | "match" | "probe";

/** What the code around a part tells it. */
interface Site {
  readonly mode: Mode;
  /** The statement that leaves on failure. */
  readonly fail: string;
  /** What the next byte is known to be among, if there is known to be one. */
  readonly known?: Bytes;
  /** Levels of nesting since the function began. */
  readonly depth: number;
}

/**
 * Writes a plan as JavaScript functions of a position `p` and a depth `d`. Each returns where its
 * match ends, or the complement of where it failed. `tape` is the cells and `t` their count, which
 * crosses calls in `top`. Writes past the tape's end are lost but counted, so none needs a check.
 */
export class Generator {
  readonly tests = new Tests();
  readonly #plan: Plan;
  readonly #guards: Map<Part, Bytes>;
  readonly #functions: Set<Part>;
  readonly #called = new Map<string, [Part, Mode]>();
  #names = 0;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#guards = findGuards(plan.parts);
    this.#functions = chooseFunctions(plan.parts);
  }

  /** The functions' source, and the name of the one to begin with. */
  generate(): { source: string; root: string } {
    const root = this.#functionFor(this.#plan.parts[0], "capture");
    const sources: string[] = [];
    for (const [name, [part, mode]] of this.#called) {
      const body = this.#inline(part, { mode, fail: "return ~p;", depth: 0 });
      const [enter, leave] = mode === "capture" ? ["const tape = cells;\nlet t = top;", "top = t;"] : ["", ""];
      const remembered = mode === "probe" && part.node.kind === "memo";
      const statements = `const b = bytes, n = b.length, v = view;\n${enter}\n${body}\n${leave}\nreturn p;`;
      sources.push(`function ${name}${remembered ? "_" : ""}(p, d) {\n${deepInLoops(statements)}\n}`);
      if (remembered) sources.push(remembering(name, part.slot));
    }
    return { source: sources.join("\n"), root };
  }

  #functionFor(part: Part, mode: Mode): string {
    const name = `${mode}${part.id}`;
    if (!this.#called.has(name)) this.#called.set(name, [part, mode]);
    return name;
  }

  #code(part: Part, site: Site): string {
    if (!this.#functions.has(part)) return this.#inline(part, site);
    const call = `p = ${this.#functionFor(part, site.mode)}(p, d + ${site.depth});\nif (p < 0) {\np = ~p;\n${site.fail}\n}`;
    return site.mode === "capture" ? `top = t;\n${call}\nt = top;` : call;
  }

  #inline(part: Part, site: Site): string {
    const { node, children } = part;
    const { mode, fail, known } = site;
    const [child] = children;
    const id = this.#names++;
    const muted: Site = mode === "capture" ? { ...site, mode: "match" } : site;
    switch (node.kind) {
      case "empty":
        return "";
      case "fail":
        return fail;
      case "end":
        return `if (p < n) ${fail}`;
      case "set":
        return this.tests.one(node.set, known, fail);
      case "literal":
        return this.tests.literal(node.bytes, known, fail);
      case "seq": {
        const moved = children.findIndex(({ mayConsume }) => mayConsume);
        return children
          .map((each, index) => this.#code(each, moved < 0 || index <= moved ? site : { ...site, known: undefined }))
          .join("\n");
      }
      case "choice":
        return this.#choice(children, node.committed, site, id);
      case "loop":
        return this.#loop(part, site, id);
      case "look": {
        const [matched, failed] = node.negated ? [fail, ""] : [`break done${id};`, fail];
        const attempt = `try${id}: {\n${this.#code(child, { ...site, fail: `break try${id};` })}\np = p${id};\n${matched}\n}`;
        return `const p${id} = p;\ndone${id}: {\n${attempt}\np = p${id};\n${failed}\n}`;
      }
      case "commit":
        return this.#code(child, { ...site, fail: "throw COMMITTED;" });
      case "nest": {
        const depth = site.depth + Number(node.deep);
        const check = node.deep ? `if (d + ${depth} > maxDepth) throw DEEP;` : "";
        return `${this.#code(child, site)}\n${check}\n${this.#code(children[1], { mode, fail, depth })}`;
      }
      case "capture": {
        if (mode !== "capture") return this.#code(child, site);
        if (part.tag & BRANCH)
          return `const t${id} = t;\ntape[t] = ${part.tag};\ntape[t + 1] = p;\nt += ${ENTRY};\n${this.#code(child, site)}\ntape[t${id} + 2] = t - t${id};`;
        return `const p${id} = p;\n${this.#code(child, muted)}\ntape[t] = ${part.tag};\ntape[t + 1] = p${id};\ntape[t + 2] = p;\nt += ${ENTRY};`;
      }
      case "mute":
        return this.#code(child, muted);
      case "widen":
        if (mode !== "capture") return this.#code(child, site);
        return `const p${id} = p, t${id} = t;\n${this.#code(child, site)}\nfor (let e = t${id}; e < t; e += ${ENTRY}) tape[e + 1] = p${id};`;
      case "probe": {
        if (mode === "probe") return this.#code(child, site);
        const probe = `memo.forgetBefore(p);\n${this.#code(child, { ...site, mode: "probe" })}`;
        return mode === "match" ? probe : `const p${id} = p;\n${probe}\np = p${id};\n${this.#code(child, site)}`;
      }
      case "memo":
      case "rule":
      case "repeat":
      case "label":
      case "finished":
        return this.#code(child, site);
      case "bind":
        throw new Error("a dynamic grammar cannot be compiled");
    }
  }

  #choice(alternatives: readonly Part[], committed: boolean, site: Site, id: number): string {
    const { save, restore } = backtracking(site, id);
    const attempts = alternatives.map((alternative) => {
      const label = `try${this.#names++}`;
      const { test, known } = this.#guard(alternative, site.known);
      const code = this.#code(alternative, { ...site, known, fail: `break ${label};` });
      const stop = committed ? `if (p > p${id}) ${site.fail}\n` : "";
      return `if (${test}) {\n${label}: {\n${code}\nbreak done${id};\n}\n${stop}${restore}\n}`;
    });
    return `done${id}: {\n${save}\n${attempts.join("\n")}\n${site.fail}\n}`;
  }

  #loop(part: Part, site: Site, id: number): string {
    const [item] = part.children;
    const { node } = site.mode === "capture" ? item : bare(item);
    if (node.kind === "set" && site.mode !== "probe") return this.tests.run(node.set);

    const { save, restore } = backtracking(site, id);
    const { test, known } = this.#guard(item, undefined);
    const code = this.#code(item, { ...site, known, fail: `break try${id};` });
    const loop = (before: string, after: string): string =>
      `for (;;) {\n${before}\nif (!(${test})) break;\n${save}\ntry${id}: {\n${code}\n${after}\ncontinue;\n}\n${restore}\nbreak;\n}`;
    if (site.mode === "probe") {
      const hit = `end${id} = memo.get(${part.slot}, p);\nif (end${id} !== UNKNOWN) break;`;
      const close = `if (end${id} === UNKNOWN) end${id} = p;\nmemo.closeLoop(${part.slot}, start${id}, p, end${id});\np = end${id};`;
      return `const start${id} = p;\nlet end${id} = 0;\n${loop(hit, `memo.set(${part.slot}, p${id}, p);`)}\n${close}`;
    }
    if (this.#plan.strategy !== "deterministic") return loop("", "");
    const checkpoint = `if (p > due${id}) due${id} = checkpoints.add(${part.id}, start${id}, p) + stride;`;
    return `const start${id} = p;\nlet due${id} = p + stride;\n${loop("", checkpoint)}`;
  }

  /** A test of the next byte that is false only where the part would fail at once. */
  #guard(part: Part, known: Bytes | undefined): { test: string; known: Bytes | undefined } {
    const guard = this.#guards.get(part);
    if (guard === undefined) return { test: "true", known };
    return { test: this.tests.next(guard, known), known: guard & (known ?? guard) };
  }
}

function backtracking({ mode }: Site, id: number): { save: string; restore: string } {
  if (mode !== "capture") return { save: `const p${id} = p;`, restore: `p = p${id};` };
  return { save: `const p${id} = p, t${id} = t;`, restore: `p = p${id};\nt = t${id};` };
}

/** The part without the wrappers that mean nothing where nothing is captured. */
function bare(part: Part): Part {
  let inner = part;
  while (["capture", "mute", "label", "finished", "rule"].includes(inner.node.kind)) [inner] = inner.children;
  return inner;
}

const remembering = (name: string, slot: number): string => `function ${name}(p, d) {
let end = memo.get(${slot}, p);
if (end === UNKNOWN) memo.set(${slot}, p, (end = ${name}_(p, d)));
return end;
}`;
