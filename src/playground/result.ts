import type { Finding, Position, Reply } from "./api.ts";
import { byId, count, element, size } from "./dom.ts";
import type { Mark } from "./editor.ts";
import { jsonView, tokensOf } from "./json-view.ts";
import { tableView } from "./table-view.ts";

const outcome = byId("outcome");

const errorsOf = (reply: Reply): Finding[] => reply.errors ?? reply.result?.errors ?? [];
const isPlaced = (finding: Finding): finding is Finding & Position => finding.line !== undefined;
const place = ({ line, column }: Position): string => `line ${line}, column ${column}`;

/** The places that a reply points to, errors first. */
export function marksOf(reply: Reply): Mark[] {
  const as = (kind: Mark["kind"], places: Position[]): Mark[] =>
    places.map(({ line, column }) => ({ kind, line, column }));
  const errors = errorsOf(reply);
  const openings = errors.flatMap(({ openedAt }) => openedAt ?? []);
  const warnings = (reply.warnings ?? []).filter(isPlaced);
  return [...as("error", errors.filter(isPlaced)), ...as("opened", openings), ...as("warning", warnings)];
}

export function showWaiting(): void {
  outcome.ariaBusy = "true";
}

export function showResult(reply: Reply, roundTripMs: number, goTo: (position: Position) => void): void {
  const { value, warnings = [], code = "failed", detail = "" } = reply;
  const errors = errorsOf(reply);
  const failures = value || errors.length > 0 ? errors : [{ code, message: detail }];
  const { shown, cut } = value ? valueViews(value) : { shown: [], cut: false };
  outcome.replaceChildren(
    ...failures.map((error) => findingView(error, "error", goTo)),
    ...warnings.map((warning) => findingView(warning, "warning", goTo)),
    ...shown,
  );
  outcome.ariaBusy = "false";
  outcome.scrollTo(0, 0);

  const verdict = byId("verdict");
  const words = verdictOf(reply);
  verdict.className = value ? "accepted" : "error";
  // Left alone if unchanged, or a screen reader would repeat it at every keystroke.
  if (verdict.textContent !== words) verdict.textContent = words;
  const partial = value && cut ? [`Shown in part. The download has all ${size(value.whole.size)}.`] : [];
  byId("facts").textContent = [...partial, ...factsOf(reply, roundTripMs)].join("\n");
  byId("views").hidden = !(shown[0] instanceof HTMLTableElement);
  byId("download").hidden = !value;
  byId("download").onclick = value ? () => download(value.whole) : null;
}

function verdictOf(reply: Reply): string {
  if (reply.value) return reply.warnings?.length ? `Accepted, ${count(reply.warnings.length, "warning")}` : "Accepted";
  const [first] = errorsOf(reply);
  if (!first) return "Not parsed";
  return `${reply.code === "invalid_grammar" ? "Grammar refused" : "Rejected"} at line ${first.line}`;
}

function factsOf({ meta, result }: Reply, roundTripMs: number): string[] {
  if (!meta) return result ? [`Verified and tried in ${duration(roundTripMs)}, round trip included`] : [];
  const options = Object.entries(meta.options).map((pair) => pair.join("="));
  return [`${size(meta.bytes)} in ${duration(meta.parseMs)}, with ${options.join(", ")}`];
}

const duration = (ms: number): string => `${ms < 10 ? Number(ms.toPrecision(2)) : Math.round(ms)} ms`;

function valueViews({ whole, start }: NonNullable<Reply["value"]>): { shown: HTMLElement[]; cut: boolean } {
  const tokens = tokensOf(start);
  const views = [tableView(tokens), jsonView(tokens)].filter((each) => each !== undefined);
  const cut = views.some((each) => each.cut) || new Blob([start]).size < whole.size;
  return { shown: views.map(({ view }) => view), cut };
}

function findingView(finding: Finding, kind: string, goTo: (position: Position) => void): HTMLElement {
  const { code, message, excerpt, hint, openedAt } = finding;
  const link = (to: Position): HTMLElement => element("button", { type: "button", onclick: () => goTo(to) }, place(to));
  return element(
    "div",
    { className: `finding ${kind}`, role: "group", ariaLabel: kind },
    element("p", {}, element("code", {}, code), isPlaced(finding) && link(finding)),
    element("p", {}, message),
    excerpt !== undefined && excerptView(excerpt),
    hint !== undefined && element("p", {}, element("strong", {}, "Hint: "), hint),
    openedAt && element("p", { className: "quiet" }, "Inside what was opened at ", link(openedAt)),
  );
}

/** A mark takes the caret's place, since a caret drifts under wide characters and cannot follow a wrapped line. */
function excerptView(excerpt: string): HTMLElement {
  const [line, caret] = excerpt.split("\n");
  const characters = [...line];
  const at = caret.length - 1;
  const mark = element("mark", {}, characters[at] ?? " ");
  return element("pre", {}, characters.slice(0, at).join(""), mark, characters.slice(at + 1).join(""));
}

function download(value: Blob): void {
  const href = URL.createObjectURL(value);
  element("a", { href, download: "value.json" }).click();
  URL.revokeObjectURL(href);
}
