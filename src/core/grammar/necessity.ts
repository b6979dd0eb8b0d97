/**
 * Whether something never, possibly or always happens, in that order.
 *
 * Each operation is here twice, as a type and as a function. The types compare in brackets, so a
 * union such as `"never" | "always"` (from `condition ? p : q`) counts as `"possibly"`.
 */
export type Necessity = "never" | "possibly" | "always";

/**
 * `"always"` if `N` is, and otherwise no claim. Inside a generic function the compiler puts off every condition, but it
 * does look up a table by a parameter's constraint. So joining this to a condition lets such a function build a loop.
 */
export type IfAlways<N extends Necessity> = { never: unknown; possibly: unknown; always: "always" }[N];

export type Widen<N extends Necessity> = IfAlways<N> &
  ([N] extends ["never"] ? "never" : [N] extends ["always"] ? "always" : "possibly");

export type Join<A extends Necessity, B extends Necessity> = IfAlways<A> &
  IfAlways<B> &
  ([A] extends ["always"]
    ? "always"
    : [B] extends ["always"]
      ? "always"
      : [A | B] extends ["never"]
        ? "never"
        : "possibly");
export const join = (a: Necessity, b: Necessity): Necessity => (a === "always" || b === "never" ? a : b);

export type Meet<A extends Necessity, B extends Necessity> = [A] extends ["never"]
  ? "never"
  : [B] extends ["never"]
    ? "never"
    : [A | B] extends ["always"]
      ? "always"
      : "possibly";
export const meet = (a: Necessity, b: Necessity): Necessity => (a === "never" || b === "always" ? a : b);

export type Complement<N> = [N] extends ["never"] ? "always" : [N] extends ["always"] ? "never" : "possibly";
export const complement = (n: Necessity): Necessity => (n === "never" ? "always" : n === "always" ? "never" : n);

/** What is known when either of the two may apply. Its type is `Widen<A | B>`. */
export const either = (a: Necessity, b: Necessity): Necessity => (a === b ? a : "possibly");
