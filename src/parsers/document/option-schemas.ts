import { type TLiteral, type TUnion, Type } from "@sinclair/typebox";

/** An option that takes one of a few words. The first is its default. */
export function oneOfWords<const Words extends readonly [string, ...string[]]>(
  words: Words,
  description: string,
): TUnion<TLiteral<Words[number]>[]> {
  return Type.Union(
    words.map((word) => Type.Literal(word as Words[number])),
    { default: words[0], description },
  ) as never;
}
