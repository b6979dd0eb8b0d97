// What is known of a grammar before any input: its certificate, its syntax and the type of its value.
import type { About, Certificate } from "./api.ts";
import { byId, clip, count, element, quiet } from "./dom.ts";
import { jsonView, tokensOf } from "./json-view.ts";

const MAX_EBNF_LENGTH = 200_000;

const STRATEGIES: Record<string, string> = {
  deterministic: "Every choice is settled within a few steps, so the parser has nothing to remember.",
  memoized: "Some choices can fail late, so the parser remembers what it has tried and does not repeat the work.",
};

const TRUSTED =
  "Its actions are JavaScript that the operator trusts. They run afterwards, and only a deadline bounds them.";

let shown: string | undefined;

export function showAbout({ certificate, ebnf, diagram, valueSchema }: About): void {
  const now = JSON.stringify([certificate, ebnf, valueSchema]);
  if (now === shown) return;
  shown = now;
  const absent = "Shown once the service has verified the grammar.";
  byId("certificate").replaceChildren(...(certificate ? inWords(certificate) : [quiet(absent)]));
  byId("ebnf").textContent = clip(ebnf ?? "", MAX_EBNF_LENGTH);
  byId("value-type").replaceChildren(jsonView(tokensOf(JSON.stringify(valueSchema) ?? "")).view);
  byId("no-syntax").hidden = Boolean(certificate);
  offerViews({ "as-diagram": diagram, "as-ebnf": ebnf, "as-type": valueSchema });
  // As an image, a diagram can do nothing but be seen. As a blob, it could be fetched with the key.
  const image = byId<HTMLImageElement>("diagram");
  URL.revokeObjectURL(image.src);
  image.hidden = !diagram;
  if (diagram) image.src = URL.createObjectURL(new Blob([diagram], { type: "image/svg+xml" }));
}

/** Only a view that has something to show can be picked. */
function offerViews(contents: Record<string, unknown>): void {
  const radios = Object.keys(contents).map((id) => byId<HTMLInputElement>(id));
  const offered = radios.filter(({ id }) => contents[id]);
  for (const radio of radios) (radio.parentElement as HTMLElement).hidden = !offered.includes(radio);
  if (offered.length > 0 && !offered.some(({ checked }) => checked)) offered[0].checked = true;
}

/** The service takes only grammars that are linear. */
function inWords({ grade, strategy, conflicts, code }: Certificate): HTMLElement[] {
  const promise = " Whatever the input, the parse ends, in time at most proportional to its length.";
  const consumes = grade.consumes === "always" ? " An empty input is never accepted." : "";
  const fails = grade.errors === "always" ? " This grammar rejects every input." : consumes;
  const words = [
    element("p", {}, element("strong", {}, "Verified linear."), promise),
    quiet(STRATEGIES[strategy] + fails),
    ...(code === "trusted" ? [quiet(TRUSTED)] : []),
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
