import type { Part } from "../verify/graph.ts";

// V8 replaces the code of a loop in mid-run. In Node 20, if it later discards the function's ordinary optimized code,
// it keeps the replacement and never optimizes the function again. Each call is then interpreted as far as that loop,
// and a parse takes ten times as long, for good. So replacement is kept to where little comes before the loop.

/** A recursive loop can both run long and be entered often. It and its item each need a function of their own. */
export const setApart = (cyclic: readonly Part[]): Part[] =>
  cyclic.filter(({ node }) => node.kind === "loop").flatMap((loop) => [loop, ...loop.children]);

/** V8 replaces a loop at this depth only in a call that has run long, and an outermost one by chance too. */
const DEEPEST = 5;

/** The statements, which must end in a `return`, as deep in loops as V8 counts. */
export const deepInLoops = (statements: string): string => `${"for (;;) ".repeat(DEEPEST)}{\n${statements}\n}`;
