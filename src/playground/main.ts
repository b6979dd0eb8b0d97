// The playground: a grammar is chosen, and every change sends the input to the service again.
import { showAbout } from "./about.ts";
import { type Grammar, get, hasKey, type Post, post, type Reply, Unauthorized, useKey } from "./api.ts";
import { showCurl } from "./curl-view.ts";
import { byId, element } from "./dom.ts";
import { exactText } from "./file-text.ts";
import { Input } from "./input.ts";
import { chosenOptions, showOptions } from "./options.ts";
import { OWN, sourceEditor } from "./own-grammar.ts";
import { marksOf, showResult, showWaiting } from "./result.ts";

/** Long enough to let a run of keystrokes pass. */
const PAUSE_MS = 120;

const input = new Input(parseSoon);
const source = sourceEditor(parseSoon);
/** What was typed and chosen under each grammar, for when it is picked again. */
const drafts = new Map<Grammar["name"], { text: string; options: URLSearchParams }>();
let grammar: Grammar | undefined;
let wanted: string | undefined;
let parsing = new AbortController();

async function start(): Promise<void> {
  const { grammars }: { grammars: Grammar[] } = await (await get("grammars")).json();
  const names = [...grammars.map(({ name }) => name), OWN.name];
  const first = names.find((name) => `#${name}` === location.hash) ?? names[0];
  const pills = names.map((name) => {
    const onchange = (): void => attempt(choose(name).finally(() => name === wanted && checkPillInUse()));
    const radio = element("input", { type: "radio", name: "grammar", value: name, checked: name === first, onchange });
    return element("label", {}, radio, name === OWN.name ? "Write your own" : name);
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
  const chosen = name === OWN.name ? OWN : await describe(name);
  if (name !== wanted) return;

  if (grammar) drafts.set(grammar.name, { text: input.typed, options: chosenOptions() });
  grammar = chosen;
  const draft = drafts.get(name);
  input.typed = draft?.text ?? chosen.example;
  showOptions(chosen.options.properties, draft?.options ?? new URLSearchParams());
  showAbout(chosen);
  byId("description").textContent = chosen.description;
  byId("source-card").hidden = chosen !== OWN;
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
  let request: Post | undefined;
  let reply: Reply;
  const began = performance.now();
  try {
    request = await requestFor(chosen);
    reply = await post(request, signal);
  } catch (error) {
    if (error instanceof Unauthorized) throw error;
    reply = { detail: (error as Error).message };
  }
  const roundTripMs = performance.now() - began;
  if (signal.aborted) return;
  // A file that can no longer be read has already failed the request.
  await input.decodeAs(String(reply.meta?.options.encoding ?? "utf-8")).catch(() => {});
  if (signal.aborted) return;

  const inSource = reply.code === "invalid_grammar";
  source.mark(inSource ? marksOf(reply) : []);
  input.mark(inSource ? [] : marksOf(reply));
  showResult(reply, roundTripMs, (position) => (inSource ? source.placeCaret(position) : input.goTo(position)));
  showCurl(request);
  if (chosen === OWN) showAbout(reply);
}

async function requestFor(chosen: Grammar): Promise<Post> {
  const { body } = input;
  if (chosen === OWN) {
    const text = typeof body === "string" ? body : await exactText(body);
    const fields = { source: source.area.value, input: text };
    return {
      path: "check",
      type: "application/json",
      body: JSON.stringify({ ...fields, diagram: true }),
      brief: JSON.stringify(fields),
    };
  }
  const query = String(chosenOptions());
  return { path: `parse/${encodeURIComponent(chosen.name)}${query && `?${query}`}`, type: "text/plain", body };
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
  input.replace(grammar?.example ?? "");
  parseSoon(0);
});
byId("options").addEventListener("input", () => parseSoon());
byId("retry").addEventListener("click", () => attempt(start()));
addEventListener("hashchange", () => attempt(start()));
attempt(start());
