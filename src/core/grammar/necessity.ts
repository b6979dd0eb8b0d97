/**
 * Whether something never, possibly or always happens, in that order.
 *
 * Each operation is here twice, as a type and as a function. The types compare in brackets, so a
 * union such as `"never" | "always"` (from `condition ? p : q`) counts as `"possibly"`.
 */
export type Necessity = "never" | "possibly" | "always";

export type Widen<N> = [N] extends ["never"] ? "never" : [N] extends ["always"] ? "always" : "possibly";

export type Join<A, B> = "always" extends Widen<A> | Widen<B> ? "always" : Widen<A | B>;
export const join = (a: Necessity, b: Necessity): Necessity => (a === "always" || b === "never" ? a : b);

export type Meet<A, B> = "never" extends Widen<A> | Widen<B> ? "never" : Widen<A | B>;
export const meet = (a: Necessity, b: Necessity): Necessity => (a === "never" || b === "always" ? a : b);

export type Complement<N> = [N] extends ["never"] ? "always" : [N] extends ["always"] ? "never" : "possibly";
export const complement = (n: Necessity): Necessity => (n === "never" ? "always" : n === "always" ? "never" : n);

/** What is known when either of the two may apply. Its type is `Widen<A | B>`. */
export const either = (a: Necessity, b: Necessity): Necessity => (a === b ? a : "possibly");
