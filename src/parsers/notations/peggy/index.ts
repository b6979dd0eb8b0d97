// Grammar files: Peggy's notation is read (grammar.ts), lowered to the core's nodes (lower.ts) and verified (load.ts).
export { checkGrammar } from "./check.ts";
export { grammarFileEntry } from "./entry.ts";
export { fromPeggy } from "./from-peggy.ts";
