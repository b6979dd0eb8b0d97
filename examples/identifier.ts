import { anyOf, gdo, many, range } from "totalparse";

const letter = anyOf(range("a", "z"), range("A", "Z"));
const letterOrDigit = anyOf(letter, range("0", "9"));

/** A letter, then letters and digits. Its type says that it may fail, and that it consumes when it does not. */
export const identifier = gdo
  .let("first", letter)
  .let("others", many(letterOrDigit))
  .return(({ first, others }) => first + others.join(""));
