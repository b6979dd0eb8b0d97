// What the rest of the project may use of the core. The package's own exports, in src/index.ts, are fewer.
export * from "./combinators/basic.ts";
export * from "./combinators/characters.ts";
export * from "./combinators/choice.ts";
export * from "./combinators/labels.ts";
export * from "./combinators/lexer.ts";
export * from "./combinators/lookahead.ts";
export * from "./combinators/monad.ts";
export * from "./combinators/operators.ts";
export * from "./combinators/recursion.ts";
export * from "./combinators/repetition.ts";
export * from "./combinators/sequence.ts";
export * from "./combinators/values.ts";
export { Abort, type Diagnostic, type Fault, type Position } from "./diagnostics/diagnostic.ts";
export { locate, positions, printable } from "./diagnostics/locate.ts";
export { quote } from "./diagnostics/names.ts";
// For front ends that build and check nodes themselves, as grammar files do.
export { repeatOf } from "./grammar/bounds.ts";
export { type CharSet, charsOf, has, invert, span, spansOf, union } from "./grammar/char-set.ts";
export { type Grade, grades } from "./grammar/grade.ts";
export { GrammarError } from "./grammar/grammar-error.ts";
export type { Necessity } from "./grammar/necessity.ts";
export { captured, choiceOf, constantOf, EMPTY, muted, type Node, notAt, type RuleNode } from "./grammar/node.ts";
export type { Conditional, Flexible, Parser, ValueOf } from "./grammar/parser.ts";
export { graded } from "./grammar/parser.ts";
export { Kind } from "./grammar/shape.ts";
export { propertySet } from "./grammar/unicode.ts";
export { decode, encode, firstInvalid } from "./grammar/utf8.ts";
export { allParses } from "./inspect/all-parses.ts";
export { type Definition, type Expression, outline } from "./inspect/outline.ts";
export { sample } from "./inspect/sample.ts";
export { show } from "./inspect/show.ts";
export { symbols } from "./inspect/symbols.ts";
export {
  JsonBuffer,
  type OutputOptions,
  type Piece,
  pieceOf,
  requireRoom,
  TooLarge,
  WORD,
} from "./output/json-buffer.ts";
export { Numeral } from "./output/numeral.ts";
export { readValue } from "./output/read-value.ts";
export { stringify } from "./output/stringify.ts";
export { after, countChildren, ENTRY, KIND_MASK, type Tape } from "./output/tape.ts";
export { writeInString, writeJson } from "./output/write-json.ts";
export { matcher } from "./run/matcher.ts";
export { Meter } from "./run/meter.ts";
export { checkLimits, type ParseResult, parse, parsePrefix, toText } from "./run/parse.ts";
export { DEFAULT_MAX_DEPTH, type Recognition, recognize } from "./run/recognize.ts";
export { ownSymbols } from "./verify/alphabet.ts";
export { type Certificate, weakest } from "./verify/certificate.ts";
export { components, isCycle } from "./verify/components.ts";
export { buildParts, leadingChildren, type Part } from "./verify/graph.ts";
export { CHEAP } from "./verify/infer-costs.ts";
export { findUnsound, planOf, verify } from "./verify/plan.ts";
