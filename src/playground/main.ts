// The playground: a grammar is chosen, and every change sends the input to the service again.
import { showAbout } from "./about.ts";
import { type Grammar, get, hasKey, type Post, post, Unauthorized, useKey } from "./api.ts";
import { showCurl } from "./curl-view.ts";
import { byId, element } from "./dom.ts";
import { encodingOf, exactText } from "./file-text.ts";
import { marksOf } from "./findings.ts";
import { Input } from "./input.ts";
import { NOTATIONS, type Notation, Source } from "./notations.ts";
import { Options } from "./options.ts";
import { failure, type Outcome, outcomeOf } from "./outcome.ts";
import { checkRequest, ENCODING, parseRequest } from "./requests.ts";
import { showResult, showWaiting } from "./result.ts";

/** Long enough to let a run of keystrokes pass. */
const PAUSE_MS = 120;

const input = new Input(parseSoon);
const source = new Source(parseSoon);
const options = new Options(parseSoon);
/** What was typed and chosen under each grammar, for when it is picked again. */
const drafts = new Map<Grammar["name"], { text: string; chosen: URLSearchParams }>();
/** The served grammars share an open file, under `undefined`, so that it can be tried on each. A notation has its own. */
const files = new Map<Notation | undefined, File | undefined>();
let grammar: Grammar | undefined;
/** What the Example button gives. A schema that has been changed brings its own. */
let example = "";
let wanted: string | undefined;
let parsing = new AbortController();

const notationNamed = (name: string | undefined): Notation | undefined => NOTATIONS.find((each) => each.name === name);

async function start(): Promise<void> {
  const { grammars }: { grammars: Grammar[] } = await (await get("grammars")).json();
  const names = [...grammars, ...NOTATIONS].map(({ name }) => name);
  const first = names.find((name) => `#${name}` === location.hash) ?? names[0];
  const pills = names.map((name) => {
    const onchange = (): void => attempt(choose(name).finally(() => name === wanted && checkPillInUse()));
    const radio = element("input", { type: "radio", name: "grammar", value: name, checked: name === first, onchange });
    const notation = notationNamed(name);
    return element("label", { className: notation ? "written" : "" }, radio, notation?.tab ?? name);
  });
  byId("grammars").replaceChildren(...pills);
  await choose(first);
  byId("bench").hidden = false;
  if (byId("key-form").hidden) return;
  byId("key-form").hidden = true;
  byId("input").focus();
}

async function choose(name: string): Promise<void> {
  wanted = name;
  history.replaceState(null, "", `#${name}`);
  const notation = notationNamed(name);
  const chosen = notation ?? (await describe(name));
  if (name !== wanted) return;

  if (grammar) drafts.set(grammar.name, { text: input.typed, chosen: options.chosen });
  files.set(notationNamed(grammar?.name), input.file);
  grammar = chosen;
  example = chosen.example;
  const draft = drafts.get(name);
  input.replace(draft?.text ?? chosen.example, files.get(notation));
  options.chosen = draft?.chosen ?? new URLSearchParams(notation?.query);
  options.offer(chosen.options?.properties ?? {});
  source.show(notation);
  showAbout(chosen);
  byId("description").textContent = chosen.description;
  byId("trouble").hidden = true;
  parseSoon(0);
}

/** If a grammar could not be loaded, the one before it still parses the input. */
function checkPillInUse(): void {
  for (const radio of byId("grammars").querySelectorAll("input")) radio.checked = radio.value === grammar?.name;
}

async function describe(name: string): Promise<Grammar> {
  const path = `grammars/${encodeURIComponent(name)}`;
  const [details, diagram] = await Promise.all([get(path), get(`${path}/diagram.svg`)]);
  return { ...(await details.json()), diagram: await diagram.text() };
}

/** Whatever is under way is now stale, and will not be shown. */
function parseSoon(pause = PAUSE_MS): void {
  parsing.abort();
  parsing = new AbortController();
  const { signal } = parsing;
  showWaiting();
  setTimeout(() => grammar && !signal.aborted && attempt(parse(grammar, signal)), pause);
}

async function parse(chosen: Grammar, signal: AbortSignal): Promise<void> {
  const notation = notationNamed(chosen.name);
  const began = performance.now();
  const { request, outcome, encoding } = await (notation ? askCheck(notation, signal) : askParse(chosen, signal));
  const roundTripMs = performance.now() - began;
  if (signal.aborted) return;
  // A file that can no longer be read has already failed the request.
  await input.decodeAs(encoding).catch(() => {});
  if (signal.aborted) return;

  if (notation) showAbout(outcome.about ?? {});
  if (notation) example = (source.text !== notation.starter && outcome.about?.example) || notation.example;
  if (outcome.about) options.offer({ ...outcome.about.options?.properties, encoding: ENCODING });
  source.editor.mark(outcome.source ? marksOf(outcome.source) : []);
  input.mark(marksOf(outcome));
  showResult(outcome, {
    input: { goTo: (position) => input.goTo(position), options },
    source: { goTo: (position) => source.editor.placeCaret(position), options, noun: notation?.noun },
    head: input.head,
    roundTripMs,
  });
  showCurl(request);
}

interface Exchange {
  request: Post;
  outcome: Outcome;
  /** How an open file was read. */
  encoding: string;
}

async function ask(request: Post, signal: AbortSignal): Promise<Outcome> {
  try {
    return await outcomeOf(await post(request, signal));
  } catch (error) {
    if (error instanceof Unauthorized) throw error;
    return failure((error as Error).message);
  }
}

async function askParse(chosen: Grammar, signal: AbortSignal): Promise<Exchange> {
  const request = parseRequest(chosen, input.file ?? input.typed, options.chosen);
  const outcome = await ask(request, signal);
  return { request, outcome, encoding: String(outcome.meta?.options.encoding ?? "utf-8") };
}

/** If the file or an option is at fault, the source is still checked alone, so that all that is known of it shows. */
async function askCheck(notation: Notation, signal: AbortSignal): Promise<Exchange> {
  const { file, typed } = input;
  const alone = checkRequest(notation, source.text, undefined, new URLSearchParams());
  let [request, encoding] = [alone, "utf-8"];
  let outcome: Outcome | undefined;
  try {
    if (file) encoding = await encodingOf(file, options.chosen.get("encoding"));
    request = checkRequest(notation, source.text, file ? await exactText(file, encoding) : typed, options.chosen);
  } catch (error) {
    outcome = failure((error as Error).message);
  }
  outcome ??= await ask(request, signal);
  if (!outcome.source) outcome = { ...(await ask(alone, signal)), errors: outcome.errors };
  return { request, outcome, encoding };
}

/** Asks for the key, or says what went wrong. */
function attempt(work: Promise<void>): void {
  work.catch((error: Error) => {
    const locked = error instanceof Unauthorized;
    byId("trouble").hidden = locked;
    byId("trouble-text").textContent = error.message;
    if (!locked) return;
    byId("key-form").hidden = false;
    byId("key-note").textContent = hasKey() ? "That key was refused." : "It is kept only until you leave this page.";
    byId("key").focus();
  });
}

byId("key-form").addEventListener("submit", (event) => {
  event.preventDefault();
  useKey(byId<HTMLInputElement>("key").value.trim());
  attempt(start());
});
byId("example").addEventListener("click", () => {
  input.replace(example);
  parseSoon(0);
});
byId("retry").addEventListener("click", () => attempt(start()));
addEventListener("hashchange", () => attempt(start()));
attempt(start());
