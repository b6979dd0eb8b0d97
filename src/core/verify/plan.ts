import { nameSymbols } from "../diagnostics/names.ts";
import type { GrammarError } from "../grammar/grammar-error.ts";
import type { Lexer, Node } from "../grammar/node.ts";
import { nodeOf, type Parser } from "../grammar/parser.ts";
import type { Shape } from "../grammar/shape.ts";
import { tagOf } from "../output/layout.ts";
import { Alphabet } from "./alphabet.ts";
import { type Certificate, describeConflicts, weakest } from "./certificate.ts";
import { checkIdleSteps } from "./check-idle-steps.ts";
import { checkOneSymbol } from "./check-one-symbol.ts";
import { components } from "./components.ts";
import { decisionsOf, isSettled } from "./decisions.ts";
import { findDroppedChecks } from "./find-dropped-checks.ts";
import { findEmptyLoops } from "./find-empty-loops.ts";
import { findLeftRecursion } from "./find-left-recursion.ts";
import { findLexer } from "./find-lexer.ts";
import { buildParts, leadingChildren, type Part } from "./graph.ts";
import { inferCosts } from "./infer-costs.ts";
import { inferFirst, inferFollow } from "./infer-first-follow.ts";
import { gradeOf, inferOutcomes } from "./infer-outcomes.ts";
import { hasBind, keepsLongLookahead } from "./is-dynamic.ts";
import { placeMemos } from "./place-memos.ts";

/** A verified grammar, ready for either engine. */
export interface Plan {
  /** The root is the first. */
  readonly parts: readonly Part[];
  /** What the tags on the tape stand for. A token grammar's begin with its lexer's. */
  readonly shapes: readonly Shape[];
  /** Whether any decision is unsettled, so that the engines must account for going back. */
  readonly backtracks: boolean;
  /** The parts that are remembered, by slot. */
  readonly slots: readonly Part[];
  readonly lexer: Lexer | undefined;
  /** For these parts alone, without the lexer. */
  readonly strategy: Certificate["strategy"];
  readonly certificate: Certificate;
}

export interface VerifyOptions {
  /** Demand that the next symbol alone makes every decision, or throw `ambiguous`. */
  lookahead?: 1;
}

/**
 * Checks a grammar, and says what it can promise. Throws a `GrammarError` if a parse could fail to end.
 *
 * @example verify(many(char("a"))).time // "linear"
 */
export function verify(parser: Parser, options: VerifyOptions = {}): Certificate {
  const { lookahead } = options;
  if (lookahead !== undefined && lookahead !== 1) throw new TypeError(`lookahead can only be 1, not ${lookahead}`);
  return (lookahead ? makePlan(nodeOf(parser), options) : planOf(nodeOf(parser))).certificate;
}

const plans = new WeakMap<Node, Plan>();

export function planOf(root: Node): Plan {
  if (!plans.has(root)) plans.set(root, makePlan(root, {}));
  return plans.get(root) as Plan;
}

/** Every reason why the parts might run forever, or not do what they say. */
export function findUnsound(parts: readonly Part[]): GrammarError[] {
  inferOutcomes(parts);
  return [...findLeftRecursion(parts), ...findEmptyLoops(parts), ...findDroppedChecks(parts)];
}

export function tagCaptures(parts: readonly Part[], shapes: Shape[]): void {
  for (const part of parts) if (part.node.kind === "capture") part.tag = tagOf(part.node.shape, shapes);
}

function makePlan(root: Node, options: VerifyOptions): Plan {
  const parts = buildParts(root);
  const [unsound] = findUnsound(parts);
  if (unsound) throw unsound;
  const lexer = findLexer(parts);
  const lexing = lexer && planOf(lexer.node);
  if (lexing) findLexer(lexing.parts, { lexer: undefined });

  const alphabet = new Alphabet(parts);
  const leadingFirst = components(parts, leadingChildren).flat();
  inferCosts(parts, leadingFirst);
  inferFirst(leadingFirst, alphabet);
  inferFollow(parts);
  const decisions = parts.flatMap(decisionsOf);
  if (options.lookahead)
    checkOneSymbol(parts, decisions, (mask) => nameSymbols(alphabet.setOf(mask), lexer).join(" or "));

  const binds = hasBind(parts);
  const dynamic = binds || keepsLongLookahead(parts, lexing?.parts);
  // What follows a `bind` depends on more than the position, so it cannot be remembered.
  const unsettled = binds ? [] : decisions.filter((decision) => !isSettled(decision));
  const strategy = dynamic ? "dynamic" : unsettled.length > 0 ? "memoized" : "deterministic";
  const conflicts = [
    ...describeConflicts(dynamic ? [] : unsettled, alphabet, lexer),
    ...(lexing?.certificate.conflicts ?? []),
  ];
  const own: Certificate = { grade: gradeOf(parts), time: dynamic ? "budgeted" : "linear", strategy, conflicts };
  if (!dynamic) checkIdleSteps(parts, unsettled);
  const slots = placeMemos(parts, unsettled);

  const shapes = [...(lexing?.shapes ?? [])];
  tagCaptures(parts, shapes);
  const whole = lexing ? { ...weakest([own, lexing.certificate]), grade: own.grade, conflicts } : own;
  const trusted = shapes.some((shape) => "template" in shape && "trusted" in shape.template && shape.template.trusted);
  const certificate: Certificate = trusted ? { ...whole, code: "trusted" } : whole;
  return { parts, shapes, backtracks: unsettled.length > 0, slots, lexer, strategy, certificate };
}
