import {
  Abort,
  type Diagnostic,
  type Fault,
  GrammarError,
  graded,
  grades,
  locate,
  type Parser,
  quote,
  readValue,
  recognize,
  toText,
  verify,
} from "../../../core/index.ts";
import { decodeText } from "../../decoding/decode.ts";
import { MAX_REPORTS } from "../../document/entry.ts";
import { withHint } from "../../document/hints.ts";
import { shorten } from "../../document/shorten.ts";
import { describedValues } from "./actions/index.ts";
import { Findings } from "./findings.ts";
import { notation } from "./grammar.ts";
import { hints } from "./hints.ts";
import { withSteps } from "./left-recursion.ts";
import { Allowance, MAX_NESTING } from "./limits.ts";
import { lower, type Values } from "./lower.ts";
import { Soundness } from "./soundness.ts";
import { withWholeCharacters } from "./surrogate-pairs.ts";
import type { Rule, Syntax } from "./syntax.ts";
import { trustedValues } from "./trusted/index.ts";
import { findAstralLeftOut, findDeadAlternatives, findUnusedRules } from "./warnings/index.ts";

export interface LoadOptions {
  /** Run the file's code as JavaScript, if its actions do more than describe values. Only for a file you trust. */
  trustCode?: boolean;
  /** The rule that must match the whole input. The default is the first. */
  start?: string;
}

interface Built {
  parser: Parser;
  /** Some rule is left-recursive, so a flat input can make a deep tree. */
  leansLeft: boolean;
  /** Looks for what is sound but surely wrong. */
  findWarnings(): Diagnostic[];
}

export type Loaded = ({ ok: true; text: Uint8Array } & Built) | { ok: false; errors: Diagnostic[] };

/** The whole way from a grammar file to a verified parser. It generates no code, and runs none of the file's. */
export function load(source: string | Uint8Array, options: LoadOptions = {}): Loaded {
  const { text, fault } = decodeSource(source);
  const result = fault ? [fault] : build(text, options);
  return Array.isArray(result) ? { ok: false, errors: reports(text, result) } : { ok: true, text, ...result };
}

const reports = (text: Uint8Array, faults: readonly Fault[]): Diagnostic[] =>
  locate(text, faults.toSorted((a, b) => a.offset - b.offset).slice(0, MAX_REPORTS));

function decodeSource(source: string | Uint8Array): { text: Uint8Array; fault?: Fault } {
  if (!(source instanceof Uint8Array))
    return toText(typeof source === "string" ? source.replace(/^\ufeff/, "") : source);
  const decoded = decodeText(source, {});
  if (decoded.ok) return decoded;
  // The decoder's hint names an option, and a grammar file has none.
  return { text: decoded.text, fault: { ...decoded.fault, hint: "Save the grammar as plain text in UTF-8." } };
}

function build(text: Uint8Array, options: LoadOptions): Built | Fault[] {
  const read = recognize(notation(), text, { engine: "interpreted", maxDepth: MAX_NESTING });
  if (!read.ok) {
    const { fault } = read;
    return [fault.code === "too_deep" ? { ...fault, code: "too_costly" } : withHint(fault, text, hints)];
  }
  const syntax = readValue(read.tape) as Syntax;
  read.tape.release();

  const findings = new Findings();
  try {
    return verified(syntax, text, options, findings) ?? findings.faults;
  } catch (error) {
    if (!(error instanceof Abort)) throw error;
    return [...findings.faults, error.fault];
  }
}

/** The grammar, unless anything was found wrong. */
function verified(syntax: Syntax, text: Uint8Array, options: LoadOptions, findings: Findings): Built | undefined {
  const allowance = new Allowance();
  const rules = syntax.rules.map((rule) => withSteps(withWholeCharacters(rule, allowance)));
  const values = valuesFor({ ...syntax, rules }, options, findings);
  const lowered = lower(rules, values, findings, allowance);
  const { start = rules[0].name } = options;
  const first = [...lowered.rules.keys()].find(({ name }) => name === start);
  if (!first) findings.add("undefined_rule", 0, `there is no rule ${quote(shorten(start))} to start with`);

  const soundness = new Soundness(lowered, text, findings);
  try {
    soundness.check(allowance);
    if (!first || findings.faults.length > 0) return undefined;
    const root = values.root(first);
    return {
      parser: graded(root, verify(graded(root, grades.fallible)).grade),
      leansLeft: rules.some(({ steps }) => steps.length > 0),
      findWarnings: () => reports(text, warningsOf(rules, start, soundness, text)),
    };
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    soundness.report([error]);
    return undefined;
  }
}

/** Code runs only if it is trusted and there is no other way. */
function valuesFor({ preamble, rules }: Syntax, options: LoadOptions, findings: Findings): Values {
  for (const part of preamble) if (part.type === "unsupported") findings.refuse(part);
  const initializers = preamble.filter((part) => part.type === "code");
  const { values, faults } = describedValues(rules, initializers);
  if (faults.length > 0 && options.trustCode === true) return trustedValues(rules, initializers, findings);
  for (const fault of faults) findings.faults.push(fault);
  return values;
}

const warningsOf = (rules: readonly Rule[], start: string, soundness: Soundness, text: Uint8Array): Fault[] => [
  ...findUnusedRules(rules, start),
  ...findDeadAlternatives(rules, (element) => soundness.partOf(element), text),
  ...findAstralLeftOut(rules),
];
