import { byId, count, element, quiet, size } from "./dom.ts";
import { findingView, rejectView, type Target } from "./findings.ts";
import { withButtons } from "./hints.ts";
import { jsonView, tokensOf } from "./json-view.ts";
import type { Findings, Outcome } from "./outcome.ts";
import { tableIn } from "./table-tokens.ts";
import { tableView } from "./table-view.ts";

const panel = byId("outcome");

export interface Scene {
  input: Target;
  source: Target;
  /** The start of the input. */
  head: string;
  roundTripMs: number;
}

export function showWaiting(): void {
  panel.ariaBusy = "true";
}

export function showResult(outcome: Outcome, scene: Scene): void {
  const { value, rejects, source, errors, warnings } = outcome;
  const { shown, cut } = valueViews(outcome, scene);
  // The table of rejects says all that this warning does, and the verdict counts them.
  const unsaid = warnings.filter(({ code }) => code !== "records_skipped");
  panel.replaceChildren(
    ...(source ? findingViews(source, scene.source) : []),
    ...offerToSkip(outcome, scene.input),
    ...findingViews({ errors, warnings: unsaid }, scene.input),
    ...shown,
  );
  panel.ariaBusy = "false";
  panel.scrollTo(0, 0);

  const verdict = byId("verdict");
  const [words, tone] = verdictOf({ ...outcome, warnings: unsaid }, scene.source.noun);
  verdict.className = tone;
  // Left alone if unchanged, or a screen reader would repeat it at every keystroke.
  if (verdict.textContent !== words) verdict.textContent = words;
  const partial = value && cut ? [`Shown in part. The download has all ${size(value.whole.size)}.`] : [];
  byId("facts").textContent = [...partial, ...factsOf(outcome, scene)].join("\n");
  byId("views").hidden = !(shown[0] instanceof HTMLTableElement);
  offerDownload("download", "value.json", value?.whole);
  offerDownload("download-rejects", "rejects.json", rejects?.first.length ? rejects.whole : undefined);
}

const findingViews = ({ errors, warnings }: Findings, target: Target): HTMLElement[] => [
  ...errors.map((error) => findingView(error, "error", target)),
  ...warnings.map((warning) => findingView(warning, "warning", target)),
];

/** For a table that was refused for one of its rows. */
function offerToSkip({ errors, meta }: Outcome, { options }: Target): HTMLElement[] {
  const inRow = errors.some(({ row, code }) => row !== undefined || (code === "syntax" && meta?.options.delimiter));
  if (!inRow || options.chosen.has("errors")) return [];
  const words = withButtons("To see the bad rows among the good ones, use errors=skip", options);
  return words.length > 1 ? [element("p", { className: "offer quiet" }, ...words)] : [];
}

function verdictOf({ value, errors, warnings, source, meta }: Outcome, noun = ""): [words: string, tone: string] {
  if (source?.errors.length)
    return [`${noun[0].toUpperCase()}${noun.slice(1)} refused at line ${source.errors[0].line}`, "error"];
  if (!value) return [errors[0]?.line ? `Rejected at line ${errors[0].line}` : "Not parsed", "error"];
  const doubts = warnings.length + (source?.warnings.length ?? 0);
  const { accepted = 0, rejected = 0 } = meta ?? {};
  const main = rejected
    ? `${accepted.toLocaleString("en")} accepted, ${rejected.toLocaleString("en")} rejected`
    : "Accepted";
  return [doubts ? `${main}, ${count(doubts, "warning")}` : main, rejected ? "warning" : "accepted"];
}

/** With the options that were chosen or detected. */
function factsOf({ meta, about }: Outcome, { roundTripMs, input }: Scene): string[] {
  // What /check is sent is always UTF-8, whatever the file was.
  const known = Object.entries(meta?.options ?? {}).filter(([name]) => !(about && name === "encoding"));
  const unusual = known.filter((option) => !input.options.isDefault(...option));
  const options = unusual.map((option) => option.join("="));
  const used = options.length > 0 ? `, with ${options.join(", ")}` : "";
  if (about) return [`Verified and tried in ${duration(roundTripMs)}, round trip included${used}`];
  return meta ? [`${size(meta.bytes ?? 0)} in ${duration(meta.parseMs ?? 0)}${used}`] : [];
}

const duration = (ms: number): string => `${ms < 10 ? Number(ms.toPrecision(2)) : Math.round(ms)} ms`;

/** A table if the value is one, and then the rejects and the value as they are. The style sheet shows one of the two. */
function valueViews(outcome: Outcome, { head, input }: Scene): { shown: HTMLElement[]; cut: boolean } {
  const { value, rejects, meta } = outcome;
  if (!value) return { shown: [], cut: false };
  const tokens = tokensOf(value.start);
  const [table, json] = [tableIn(tokens), jsonView(tokens)];
  const asTable = table && tableView(table, outcome, head, input);
  const listed = rejects?.first ?? [];
  const unlisted = (meta?.rejected ?? 0) - listed.length;
  const plain = element("div", { className: "plain" }, ...listed.map((reject) => rejectView(reject, input)), json.view);
  const more = unlisted > 0 ? [quiet(`The download of rejects has ${unlisted.toLocaleString("en")} more.`)] : [];
  return {
    shown: [...(asTable ? [asTable.view] : []), plain, ...more],
    cut: json.cut || Boolean(asTable?.cut) || new Blob([value.start]).size < value.whole.size,
  };
}

function offerDownload(id: string, name: string, json: Blob | undefined): void {
  byId(id).hidden = !json;
  byId(id).onclick = () => {
    const href = URL.createObjectURL(json as Blob);
    element("a", { href, download: name }).click();
    URL.revokeObjectURL(href);
  };
}
