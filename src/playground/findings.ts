// Errors, warnings and rejected records: as marks in an editor, and in words.
import type { Finding, Position, Reject } from "./api.ts";
import { clip, element } from "./dom.ts";
import type { Mark } from "./editor.ts";
import { withButtons } from "./hints.ts";
import type { Options } from "./options.ts";
import type { Outcome } from "./outcome.ts";

const MAX_RECORD_LENGTH = 400;

/** The text that findings point into, and what their links and buttons act on. */
export interface Target {
  /** What it is called, unless it is the input. */
  noun?: string;
  goTo(position: Position): void;
  options: Options;
}

const isPlaced = (finding: Finding): finding is Finding & Position => finding.line !== undefined;

/** The places that are pointed to, errors first. */
export function marksOf({ errors, warnings, rejects }: Outcome): Mark[] {
  const as = (kind: Mark["kind"], places: Position[]): Mark[] =>
    places.map(({ line, column }) => ({ kind, line, column }));
  const all = [...errors, ...(rejects?.first.flatMap((reject) => reject.errors) ?? [])];
  const openings = all.flatMap(({ openedAt }) => openedAt ?? []);
  return [...as("error", all.filter(isPlaced)), ...as("opened", openings), ...as("warning", warnings.filter(isPlaced))];
}

function link(to: Position, { noun, goTo }: Target): HTMLElement {
  const label = `${noun ? `${noun}, ` : ""}line ${to.line}, column ${to.column}`;
  return element("button", { type: "button", className: "place", onclick: () => goTo(to) }, label);
}

const hintView = (hint: string | undefined, { options }: Target): HTMLElement | false =>
  hint !== undefined && element("p", {}, element("strong", {}, "Hint: "), ...withButtons(hint, options));

export function findingView(finding: Finding, kind: "error" | "warning", target: Target): HTMLElement {
  const { code, message, excerpt, hint, openedAt } = finding;
  // An error's message may quote the document, so only a finding about the whole is searched for options.
  const words = kind === "warning" || !isPlaced(finding) ? withButtons(message, target.options) : [message];
  return element(
    "div",
    { className: `finding ${kind}`, role: "group", ariaLabel: kind },
    element("p", {}, element("code", {}, code), isPlaced(finding) && link(finding, target)),
    element("p", {}, ...words),
    excerpt !== undefined && excerptView(excerpt),
    hintView(hint, target),
    openedAt && element("p", { className: "quiet" }, "Inside what was opened at ", link(openedAt, target)),
  );
}

/** Why a record was rejected, for a place where the record itself is in sight. */
export const reasonsView = ({ errors }: Reject, target: Target): HTMLElement =>
  element(
    "div",
    { className: "reasons" },
    ...errors.flatMap((error) => [
      element("p", {}, error.message, " ", isPlaced(error) && link(error, target)),
      hintView(error.hint, target),
    ]),
  );

export const recordText = ({ text }: Reject): string => clip(text, MAX_RECORD_LENGTH);

export const rejectView = (reject: Reject, target: Target): HTMLElement =>
  element(
    "div",
    { className: "finding error reject", role: "group", ariaLabel: "rejected record" },
    element("pre", {}, recordText(reject)),
    reasonsView(reject, target),
  );

/** A mark takes the caret's place, since a caret drifts under wide characters and cannot follow a wrapped line. */
function excerptView(excerpt: string): HTMLElement {
  const [line, caret] = excerpt.split("\n");
  const characters = [...line];
  const at = caret.length - 1;
  const mark = element("mark", {}, characters[at] ?? " ");
  return element("pre", {}, characters.slice(0, at).join(""), mark, characters.slice(at + 1).join(""));
}
