import { ENTRY_BYTES } from "../output/layout.ts";
import { bare, type Part } from "../verify/graph.ts";
import { forever, jump, type Label, type Statement, when } from "../wasm/code.ts";
import type { Local } from "../wasm/module.ts";
import { add, differs, greater, loadByte, masks, max, not, or, store, subtract } from "../wasm/operators.ts";
import { checkpoint, isFresh, keyOf, mayBeKnown } from "./accounting.ts";
import { read, TEXT, UNKNOWN, write } from "./addresses.ts";
import { AT_BOUNDARY, among } from "./byte-tests.ts";
import { type Bytes, leadBytes, oneByte, within } from "./bytes.ts";
import { type Field, fieldOf } from "./fields.ts";
import { type Body, functionFor, type Site } from "./parts.ts";
import { bytesIn, scannable } from "./scanner.ts";

/** A loop of one character that captures nothing is a run, except where it must be remembered. */
export function loop(body: Body, part: Part, site: Site): Statement {
  const [item] = part.children;
  const { node } = bare(item);
  const run = runIn(body, part, site);
  if (node.kind !== "set" || run === 0n || !within(leadBytes(node.set), run)) return iterate(body, part, site);
  if (part.slot < 0) return scanRun(body, run);
  const muted = { ...site, capturing: false };
  return when(isFresh(body.p), scanRun(body, run), body.call(functionFor(body.grammar, part, false, "iterate"), muted));
}

/** The bytes for which an iteration is sure to take one character, and to capture nothing. */
function runIn(body: Body, { children: [item] }: Part, { capturing }: Site): Bytes {
  return capturing && item.node.kind !== "set" ? 0n : scannable(body.grammar.firstBytes(item).single);
}

function scanRun(body: Body, leads: Bytes): Statement {
  const { counted, module } = body.grammar;
  const scan = body.locals.long((mask) => body.scan.run(leads, mask));
  if (!counted) return scan;
  return body.locals.ints(1, ([start]) => [start.set(body.p), scan, module.host.steps.call([subtract(body.p, start)])]);
}

/**
 *     repeat {
 *       scan the run that the item is sure to take, if any
 *       take the fields that it is sure to take, if any
 *       try the item: if it fails, go back and leave
 *       now and then log a checkpoint, and pass a waypoint
 *     }
 *     close the waypoints
 */
export function iterate(body: Body, part: Part, site: Site): Statement {
  const { module, rewinding } = body.grammar;
  const [item] = part.children;
  const p = body.p;
  const run = runIn(body, part, site);
  const remembered = part.slot >= 0;
  const field = site.capturing && !site.start && !remembered ? fieldOf(item, body.grammar.firstBytes) : undefined;
  return body.locals.ints(5, ([start, due, edge, waypoints, outerReach]) => {
    const nextDue = due.set(add(p, read("stride")));
    const log = when(greater(p, due), [checkpoint(part.id, start, p, add(body.d, site.depth), body.scratch), nextDue]);
    const pass = (end: Label): Statement =>
      when(greater(p, edge), [
        edge.set(or(p, read("waypointMask"))),
        log,
        when(not(isFresh(p)), waypoint(body, part, site, waypoints, end)),
      ]);
    const t = site.capturing ? body.t : undefined;
    return [
      [start.set(p), nextDue],
      remembered && [edge.set(or(p, read("waypointMask"))), waypoints.set(0)],
      rewinding.has(item) && [outerReach.set(read("reach")), write("reach", 0)],
      forever((end, again) => [
        run !== 0n && when(remembered ? isFresh(p) : 1, scanRun(body, run)),
        field !== undefined && takeFields(body, field, due),
        body.saving(site, (from, restore) =>
          body.attempt(
            item,
            { ...site, known: undefined },
            [remembered ? pass(end) : log, jump(again)],
            [body.account(part, item, from), restore],
          ),
        ),
        jump(end),
      ]),
      remembered && when(waypoints, module.host.leave.call([waypoints, p, t ?? 0], t ?? body.scratch)),
      rewinding.has(item) && write("reach", max(read("reach"), outerReach)),
    ];
  });
}

/**
 * Each field ends at the next byte that is no member, so a mask of those gives many fields, and none waits for the last.
 *
 *     while (next is the separator) for each bit of the mask after it:
 *       if (its byte is not among the ends) leave the field to the item
 *       push(tag, p + 1, its place); p = its place
 */
function takeFields(body: Body, { separator, members, ends, tag }: Field, due: Local): Statement {
  const { p, t, scratch, locals, grammar } = body;
  return locals.ints(2, ([base, next]) =>
    locals.long((mask) => {
      const loaded = grammar.runs.outsidersFrom(bytesIn(members), base, mask, scratch);
      if (!loaded) return false;
      const push = [
        [tag, add(p, 1), next].map((value, index) => store(t, 4 * index, value)),
        grammar.counted && grammar.module.host.steps.call([subtract(next, p)]),
        [t.increase(ENTRY_BYTES), p.set(next)],
      ];
      return when(
        body.scan.nextIs(oneByte(separator)),
        forever((unusual, refill) => [
          base.set(add(p, 1)),
          scratch.set(loadByte(base, TEXT)),
          when(not(among(scratch, members | ends, AT_BOUNDARY)), jump(unusual)),
          when(or(greater(p, due), greater(add(t, 64 * ENTRY_BYTES), read("lastEntry"))), jump(unusual)),
          loaded,
          when(masks.isEmpty(mask), jump(unusual)),
          forever(() => [
            next.set(add(base, masks.lowest(mask))),
            scratch.set(loadByte(next, TEXT)),
            when(differs(scratch, separator), [when(among(scratch, ends, AT_BOUNDARY), push), jump(unusual)]),
            push,
            mask.set(masks.withoutLowest(mask)),
            when(masks.isEmpty(mask), jump(refill)),
          ]),
        ]),
      );
    }),
  );
}

/** The rest of a loop is remembered as if it were a call: `if (it is known) leave; else open it`. */
function waypoint(body: Body, { slot }: Part, { capturing, depth }: Site, waypoints: Local, end: Label): Statement {
  const { recall, enter } = body.grammar.module.host;
  const [p, result] = [body.p, body.scratch];
  const key = keyOf(slot, capturing);
  const operands = [key, p, capturing ? body.t : 0, add(body.d, depth)];
  const skip = [p.set(result), capturing && body.t.set(read("top")), jump(end)];
  return [
    when(mayBeKnown(key, p), [recall.call(operands, result), when(differs(result, UNKNOWN), skip)]),
    enter.call(operands),
    waypoints.increase(1),
  ];
}
