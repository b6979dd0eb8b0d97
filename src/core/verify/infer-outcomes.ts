import { type Grade, grade } from "../grammar/grade.ts";
import { type Part, parentsOf } from "./graph.ts";

type Outcomes = Pick<Part, "mayBeEmpty" | "mayConsume" | "mayFail">;

/** Finds what each part may do, as a least fixed point over the nodes. The parsers' own grades are not trusted. */
export function inferOutcomes(parts: readonly Part[]): void {
  const parents = parentsOf(parts);
  // Parts with few children go first, or one with thousands would be worked out again as each of them changed.
  const byWidth = Array.from({ length: 33 }, (): Part[] => []);
  const pending = new Set<Part>();
  const schedule = (part: Part): void => {
    if (!pending.has(part)) byWidth[32 - Math.clz32(part.children.length)].push(part);
    pending.add(part);
  };
  parts.forEach(schedule);
  while (pending.size > 0) {
    const part = byWidth.find((some) => some.length > 0)?.pop() as Part;
    pending.delete(part);
    const now = outcomesOf(part);
    if (now.mayBeEmpty === part.mayBeEmpty && now.mayConsume === part.mayConsume && now.mayFail === part.mayFail)
      continue;
    Object.assign(part, now);
    parents.get(part)?.forEach(schedule);
  }
}

const outcomes = (mayBeEmpty: boolean, mayConsume: boolean, mayFail: boolean): Outcomes => ({
  mayBeEmpty,
  mayConsume,
  mayFail,
});

const maySucceed = (part: Outcomes): boolean => part.mayBeEmpty || part.mayConsume;

const inTurn = (a: Outcomes, b: Outcomes): Outcomes =>
  outcomes(
    a.mayBeEmpty && b.mayBeEmpty,
    (a.mayConsume && maySucceed(b)) || (a.mayBeEmpty && b.mayConsume),
    a.mayFail || (maySucceed(a) && b.mayFail),
  );

const firstOf = (a: Outcomes, b: Outcomes): Outcomes =>
  outcomes(
    a.mayBeEmpty || (a.mayFail && b.mayBeEmpty),
    a.mayConsume || (a.mayFail && b.mayConsume),
    a.mayFail && b.mayFail,
  );

function outcomesOf({ node, children }: Part): Outcomes {
  const [child] = children;
  switch (node.kind) {
    case "empty":
      return outcomes(true, false, false);
    case "fail":
      return outcomes(false, false, true);
    case "end":
      return outcomes(true, false, true);
    case "set":
    case "literal":
      return outcomes(false, true, true);
    case "seq":
    case "nest":
      return children.reduce(inTurn, outcomes(true, false, false));
    case "choice": {
      const any = children.reduce(firstOf, outcomes(false, false, true));
      return node.committed ? { ...any, mayFail: child.mayFail } : any;
    }
    case "loop":
      return outcomes(true, child.mayConsume, false);
    case "look":
      return node.negated
        ? outcomes(child.mayFail, false, maySucceed(child))
        : outcomes(maySucceed(child), false, child.mayFail);
    case "commit":
      // It ends the parse instead of failing, so nothing backtracks over it.
      return outcomes(child.mayBeEmpty, child.mayConsume, false);
    case "bind": {
      const { errors, consumes } = node.grade;
      const succeeds = errors !== "always";
      return inTurn(
        child,
        outcomes(succeeds && consumes !== "always", succeeds && consumes !== "never", errors !== "never"),
      );
    }
    case "rule":
    case "repeat":
    case "label":
    case "finished":
    case "capture":
    case "mute":
    case "widen":
    case "memo":
      return outcomes(child.mayBeEmpty, child.mayConsume, child.mayFail);
  }
}

/** The grade of a whole grammar, whose first part is its root. */
export function gradeOf(parts: readonly Part[]): Grade {
  const [root] = parts;
  const mayFail = root.mayFail || parts.some(({ node }) => node.kind === "commit");
  return grade(
    !maySucceed(root) ? "always" : mayFail ? "possibly" : "never",
    !root.mayConsume ? "never" : root.mayBeEmpty ? "possibly" : "always",
  );
}
