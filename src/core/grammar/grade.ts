import { either, type IfAlways, type Join, join, type Meet, meet, type Necessity, type Widen } from "./necessity.ts";

/** Whether a parser fails, and whether it consumes input when it succeeds. */
export interface Grade<Errors extends Necessity = Necessity, Consumes extends Necessity = Necessity> {
  readonly errors: Errors;
  readonly consumes: Consumes;
}

export const grade = <E extends Necessity, C extends Necessity>(errors: E, consumes: C): Grade<E, C> =>
  Object.freeze({ errors, consumes });

/**
 * The named grades.
 *
 * @example bind(digit, (n) => count1(Number(n) + 1, anyChar), grades.conditional)
 */
export const grades = Object.freeze({
  pure: grade("never", "never"),
  lookahead: grade("possibly", "never"),
  flexible: grade("never", "possibly"),
  fallible: grade("possibly", "possibly"),
  conditional: grade("possibly", "always"),
  empty: grade("always", "never"),
  impossible: grade("never", "always"),
});

/** One parser after another. */
export type Then<G extends Grade, H extends Grade> = Grade<
  Join<G["errors"], H["errors"]>,
  Join<G["consumes"], H["consumes"]>
>;
export const andThen = (g: Grade, h: Grade): Grade => grade(join(g.errors, h.errors), join(g.consumes, h.consumes));

/** The second parser if the first fails. Looking at whether the second always fails makes this associative. */
export type Or<G extends Grade, H extends Grade> = Grade<Meet<G["errors"], H["errors"]>, OrConsumes<G, H>>;
export const orElse = (g: Grade, h: Grade): Grade => grade(meet(g.errors, h.errors), orConsumes(g, h));

/** The second parser only if the first fails without consuming, so a sure second does not make the whole sure. */
export type CommittedOr<G extends Grade, H extends Grade> = Grade<
  Widen<G["errors"]> extends "never" ? "never" : Widen<G["errors"] | H["errors"]>,
  OrConsumes<G, H>
>;
export const committedOr = (g: Grade, h: Grade): Grade =>
  grade(g.errors === "never" ? "never" : either(g.errors, h.errors), orConsumes(g, h));

export type OrConsumes<G extends Grade, H extends Grade> = IfAlways<G["consumes"] | H["consumes"]> &
  Widen<
    Widen<G["errors"]> extends "never"
      ? G["consumes"]
      : Widen<H["errors"]> extends "always"
        ? G["consumes"]
        : Widen<G["errors"]> extends "always"
          ? H["consumes"]
          : G["consumes"] | H["consumes"]
  >;
function orConsumes(g: Grade, h: Grade): Necessity {
  if (g.errors === "never" || h.errors === "always") return g.consumes;
  return g.errors === "always" ? h.consumes : either(g.consumes, h.consumes);
}

/** A parser that may not be run at all. */
export type Perhaps<G extends Grade> = Grade<Meet<G["errors"], "possibly">, Meet<G["consumes"], "possibly">>;
export const perhaps = (g: Grade): Grade => grade(meet(g.errors, "possibly"), meet(g.consumes, "possibly"));

/** Whether all that `declared` claims is true of a parser graded `actual`. */
export function satisfies(actual: Grade, declared: Grade): boolean {
  const holds = (part: keyof Grade): boolean => declared[part] === "possibly" || declared[part] === actual[part];
  return holds("errors") && (actual.errors === "always" || holds("consumes"));
}
