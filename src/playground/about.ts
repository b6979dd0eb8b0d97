// What is known of a grammar before any input: its certificate and its syntax.
import type { Certificate, Fields } from "./api.ts";
import { byId, clip, count, element, quiet } from "./dom.ts";

const MAX_EBNF_LENGTH = 200_000;

const STRATEGIES: Record<string, string> = {
  deterministic: "Every choice is settled within a few steps, so the parser has nothing to remember.",
  memoized: "Some choices can fail late, so the parser remembers what it has tried and does not repeat the work.",
};

let shown: string | undefined;

export function showAbout({ certificate, ebnf, diagram }: Fields): void {
  const now = JSON.stringify([certificate, ebnf]);
  if (now === shown) return;
  shown = now;
  const absent = "Shown once the service has verified the grammar.";
  byId("certificate").replaceChildren(...(certificate ? inWords(certificate) : [quiet(absent)]));
  byId("ebnf").textContent = clip(ebnf ?? "", MAX_EBNF_LENGTH);
  byId("ebnf").hidden = !ebnf;
  byId("no-syntax").hidden = Boolean(ebnf);
  // As an image, a diagram can do nothing but be seen. As a blob, it could be fetched with the key.
  const image = byId<HTMLImageElement>("diagram");
  URL.revokeObjectURL(image.src);
  image.hidden = !diagram;
  if (diagram) image.src = URL.createObjectURL(new Blob([diagram], { type: "image/svg+xml" }));
}

/** The service takes only grammars that are linear. */
function inWords({ grade, strategy, conflicts }: Certificate): HTMLElement[] {
  const promise = " Whatever the input, the parse ends, in time at most proportional to its length.";
  const consumes = grade.consumes === "always" ? " An empty input is never accepted." : "";
  const fails = grade.errors === "always" ? " This grammar rejects every input." : consumes;
  const words = [
    element("p", {}, element("strong", {}, "Verified linear."), promise),
    quiet(STRATEGIES[strategy] + fails),
  ];
  if (conflicts.length === 0) return words;
  const items = conflicts.map(({ rule, message, example }) =>
    element(
      "li",
      {},
      element("code", {}, rule),
      `: ${message}`,
      example !== "" && `, as in ${JSON.stringify(example)}`,
    ),
  );
  const summary = element("summary", {}, count(conflicts.length, "such choice"));
  return [...words, element("details", {}, summary, element("ul", {}, ...items))];
}
