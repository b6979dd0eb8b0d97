import { ownSymbols } from "../verify/alphabet.ts";
import { components } from "../verify/components.ts";
import { bare, isWrapper, leadingChildren, type Part, parentsOf, reachable } from "../verify/graph.ts";
import { CHEAP } from "../verify/infer-costs.ts";
import { type Bytes, leadBytes, oneByte, sureBytes } from "./bytes.ts";

/** What the next byte alone says about a part. */
export interface FirstBytes {
  /** On any other byte it fails at once, and can be passed over. Nothing, if there is no such set. */
  readonly guard: Bytes | undefined;
  /** On these it is sure to match exactly one character, so a loop of it can scan them as a run. */
  readonly single: Bytes;
}

export function inferFirstBytes(parts: readonly Part[]): (part: Part) => FirstBytes {
  const parents = parentsOf(parts);
  /** The parts that can end the whole parse, by a commit or by nesting too deep. */
  const drastic = reachable(
    parts.filter(({ node }) => node.kind === "commit" || (node.kind === "nest" && node.deep)),
    (part) => parents.get(part) as Part[],
  );
  const known = new Map<Part, FirstBytes & { starts: Bytes | undefined }>();
  const of = (part: Part) => known.get(part) as FirstBytes & { starts: Bytes | undefined };

  /** The bytes on which it may consume or do anything drastic. Nothing, if that may be any. */
  function startsOf(part: Part): Bytes | undefined {
    const own = ownSymbols(part);
    if (own) return leadBytes(own);
    if (part.node.kind === "commit") return undefined;
    // A far failure inside a lookahead can be the one to report, unless it is negated, and so quiet.
    if (part.node.kind === "look" && !drastic.has(part) && (part.node.negated || part.cost <= CHEAP)) return 0n;
    const each = leadingChildren(part).map((child) => of(child).starts);
    return each.every((bytes) => bytes !== undefined) ? each.reduce((all, bytes) => all | bytes, 0n) : undefined;
  }

  function singleOf(part: Part): Bytes {
    const { node, children } = part;
    if (node.kind === "set") return sureBytes(node.set);
    if (node.kind === "literal") return node.bytes.length === 1 ? oneByte(node.bytes[0]) : 0n;
    if (drastic.has(part) || children.length === 0) return 0n;
    if (node.kind === "choice") {
      let [single, taken] = [0n, 0n];
      for (const child of children) {
        single |= of(child).single & ~taken;
        taken |= of(child).guard ?? -1n;
      }
      return single;
    }
    if (node.kind === "seq") {
      const refused = children.slice(0, -1).map(bare);
      if (!refused.every(({ node }) => node.kind === "look" && node.negated)) return 0n;
      const last = of(children[children.length - 1]).single;
      return refused.reduce((single, look) => single & ~(of(look.children[0]).guard ?? -1n), last);
    }
    return isWrapper(part) ? of(children[0]).single : 0n;
  }

  for (const [part] of components(parts, leadingChildren)) {
    const starts = startsOf(part);
    known.set(part, { starts, guard: part.mayBeEmpty ? undefined : starts, single: 0n });
  }
  for (const part of components(parts, ({ children }) => children).flat())
    known.set(part, { ...of(part), single: singleOf(part) });
  return of;
}
