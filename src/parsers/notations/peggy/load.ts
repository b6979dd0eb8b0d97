import {
  Abort,
  buildParts,
  type Diagnostic,
  type Fault,
  findUnsound,
  GrammarError,
  graded,
  grades,
  locate,
  type Parser,
  type Part,
  type RuleNode,
  readValue,
  recognize,
  toText,
  verify,
} from "../../../core/index.ts";
import { decodeText } from "../../decoding/decode.ts";
import { MAX_REPORTS } from "../../document/entry.ts";
import { withHint } from "../../document/hints.ts";
import { Findings } from "./findings.ts";
import { notation } from "./grammar.ts";
import { hints } from "./hints.ts";
import { rewriteAdvice } from "./left-recursion.ts";
import { Allowance, MAX_NESTING } from "./limits.ts";
import { type Lowered, lower } from "./lower.ts";
import type { Rule, Syntax } from "./syntax.ts";

export type Loaded = { ok: true; parser: Parser; text: Uint8Array } | { ok: false; errors: Diagnostic[] };

/** The whole way from a grammar file to a verified parser. It generates no code. */
export function load(source: string | Uint8Array): Loaded {
  const { text, fault } = decodeSource(source);
  const result = fault ? [fault] : build(text);
  if (!Array.isArray(result)) return { ok: true, parser: result, text };
  return { ok: false, errors: locate(text, result.toSorted((a, b) => a.offset - b.offset).slice(0, MAX_REPORTS)) };
}

function decodeSource(source: string | Uint8Array): { text: Uint8Array; fault?: Fault } {
  if (!(source instanceof Uint8Array))
    return toText(typeof source === "string" ? source.replace(/^\ufeff/, "") : source);
  const decoded = decodeText(source, {});
  if (decoded.ok) return decoded;
  // The decoder's hint names an option, and a grammar file has none.
  return { text: decoded.text, fault: { ...decoded.fault, hint: "Save the grammar as plain text in UTF-8." } };
}

function build(text: Uint8Array): Parser | Fault[] {
  const read = recognize(notation, text, { engine: "interpreted", maxDepth: MAX_NESTING });
  if (!read.ok) {
    const { fault } = read;
    return [fault.code === "too_deep" ? { ...fault, code: "too_costly" } : withHint(fault, text, hints)];
  }
  const syntax = readValue(read.tape) as Syntax;
  read.tape.release();

  const findings = new Findings();
  try {
    return verified(syntax, text, findings) ?? findings.faults;
  } catch (error) {
    if (!(error instanceof Abort)) throw error;
    return [...findings.faults, error.fault];
  }
}

/** The first rule as a parser, unless anything was found wrong, here or before. */
function verified(syntax: Syntax, text: Uint8Array, findings: Findings): Parser | undefined {
  const allowance = new Allowance();
  const { rules, offsets } = lower(syntax, findings, allowance);
  const items = [...rules.keys()];
  let parts: readonly Part[] = [];
  let errors: GrammarError[];
  try {
    // Rules that nothing uses are checked too.
    parts = buildParts({ kind: "choice", items, committed: false });
    allowance.spendOnVerifying(parts);
    errors = findUnsound(parts);
    if (errors.length === 0 && findings.faults.length === 0)
      return graded(items[0], verify(graded(items[0], grades.fallible)).grade);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    errors = [error];
  }

  const places = inherited(offsets, parts);
  for (const { code, message, nodes } of errors) {
    const cycle = code === "left_recursion" ? nodes.map((node) => rules.get(node as RuleNode) as Rule) : undefined;
    const advice = cycle ? rewriteAdvice(cycle, text) : code === "empty_loop" ? EMPTY_LOOP_ADVICE : undefined;
    findings.add(code, places.get(nodes[0]) ?? 0, advice ? `${message}. ${advice}` : message);
  }
  return undefined;
}

const EMPTY_LOOP_ADVICE = 'Repeat something that always consumes: "a"* in place of ("a"?)*';

/** Gives each node the offset of the nearest rule or repetition around it. Parts come after their first parent. */
function inherited(offsets: Lowered["offsets"], parts: readonly Part[]): Map<Part["node"], number> {
  const places = new Map<Part["node"], number>(offsets);
  for (const { node, children } of parts)
    for (const child of children) if (!places.has(child.node)) places.set(child.node, places.get(node) ?? 0);
  return places;
}
