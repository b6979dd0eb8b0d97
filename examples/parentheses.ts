import { between, char, fix, many, skipMany } from "totalparse";

/** `many(self)` compiles because a group always consumes, and the recursion is safe because "(" comes first. */
const group = fix((self) => between(char("("), many(self), char(")")));

export const balanced = skipMany(group);
