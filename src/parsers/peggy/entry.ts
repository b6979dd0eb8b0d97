import { Type } from "@sinclair/typebox";
import {
  components,
  type Diagnostic,
  decode,
  leadingChildren,
  type Parser,
  planOf,
  printable,
  type Step,
  sample,
} from "../../core/index.ts";
import type { Entry } from "../entry.ts";
import { readWith } from "../read.ts";
import { load } from "./load.ts";

/** Serves a grammar file under a name. */
export function grammarFileEntry(
  name: string,
  source: Uint8Array,
): { ok: true; entry: Entry } | { ok: false; errors: Diagnostic[] } {
  const loaded = load(source);
  if (!loaded.ok) return loaded;
  const { parser } = loaded;
  let example: string | undefined;
  const entry: Entry = {
    name,
    description: openingComment(loaded.text) ?? `The grammar in ${name}.peggy.`,
    // Workers and the command line never ask for it.
    get example(): string {
      example ??= readableSample(parser);
      return example;
    },
    options: Type.Object({}),
    variants: [parser],
    costPerByte: costPerByte(parser),
    read: (text, _options, context) => readWith(parser, text, context),
  };
  return { ok: true, entry };
}

/** The file's first line, if that is a `//` comment with words in it. */
function openingComment(text: Uint8Array): string | undefined {
  const line = /^\/\/+([^\r\n]*\p{L}[^\r\n]*)/u.exec(decode(text, 0, 300))?.[1];
  return line && printable(line).trim();
}

const SAMPLES = 40;
const BEST_LENGTH = 30;

/** The plainest of some random inputs, or "" if none turns up. */
function readableSample(parser: Parser): string {
  const count = (input: string, pattern: RegExp): number => input.match(pattern)?.length ?? 0;
  const oddity = (input: string): number =>
    Math.abs(input.length - BEST_LENGTH) + 50 * count(input, /[^ -~\n]/gu) + count(input, /[^a-z\d]/g) / 2;
  return sample(parser, { count: SAMPLES }).toSorted((a, b) => oddity(a) - oddity(b))[0] ?? "";
}

/** The interpreter's, since it finds every error. */
const NANOSECONDS_A_STEP = 30;

/** Supposes that every step runs at every byte, and so does the longest run of steps that consumes nothing. */
function costPerByte(parser: Parser): number {
  const { steps, strategy } = planOf(parser.node);
  const idle = new Map<Step, number>();
  let [all, longest] = [0, 0];
  for (const [step] of components(steps, leadingChildren)) {
    const run = leadingChildren(step).reduce((sum, child) => sum + (idle.get(child) as number), weightOf(step));
    idle.set(step, run);
    all += weightOf(step);
    longest = Math.max(longest, run);
  }
  const passes = strategy === "deterministic" ? 1 : 2;
  return Math.min(NANOSECONDS_A_STEP * passes * (all + longest), Number.MAX_SAFE_INTEGER);
}

/** Long literals take longer to compare, and long labels to write. */
function weightOf({ node }: Step): number {
  if (node.kind === "literal") return 1 + (node.bytes.length >> 4);
  if (node.kind !== "capture" || node.shape.kind !== "record") return 1;
  return node.shape.fields.reduce((sum, { key }) => sum + (key.length >> 4), 1);
}
