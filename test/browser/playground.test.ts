import { join } from "node:path";
import t from "tap";
import { serve } from "../server/support.ts";
import { pick, press, settled, type } from "./chromium.ts";
import {
  cells,
  downloaded,
  drawn,
  marked,
  openFile,
  playground,
  rows,
  runCurl,
  underPrefix,
  value,
} from "./support.ts";

const { test, open, home } = await playground(t);

test("every grammar accepts its example, and shows its guarantee and diagram", async (t) => {
  const page = await open(t, home);
  for (const name of ["csv", "sexp", "arithmetic", "lambda", "imp", "json"]) {
    await pick(page, name);
    t.equal(await page.textContent("#verdict"), "Accepted", name);
    t.match(await page.textContent("#certificate"), "Verified linear");
    t.ok(await drawn(page));
  }
  await page.getByLabel("EBNF").check();
  t.match(await page.innerText("#ebnf"), "value ::=");
});

test("digits, the order of keys and repeated keys are kept", async (t) => {
  const page = await open(t, home);
  const json = '{"b":9007199254740995,"2":4.0,"1":1e999,"b":[],"value":{"é":0,"warnings":[-0]}}';
  await type(page, json);
  t.equal(await value(page), json);
  t.equal(await downloaded(page, "#download"), json);
});

test("a table follows its options, and shows its warnings", async (t) => {
  const page = await open(t, `${home}#csv`);
  await type(page, "Report\nz,2,1\n<img src=x>,4.0,9007199254740995");
  await page.getByLabel("rows", { exact: true }).selectOption("objects");
  await page.getByLabel("types").selectOption("infer");
  await settled(page);
  t.same(await cells(page), ["<img src=x>", "4.0", "9007199254740995"]);
  t.match(await page.textContent(".finding.warning"), "preamble_skipped");
  await page.getByLabel("JSON", { exact: true }).check();
  t.match(await page.innerText("#outcome .value"), '"2": 4.0');
  await type(page, "many", "#option-skip");
  t.match(await page.textContent(".finding.error"), /invalid_option.*skip/);
});

test("a long cell leaves the other columns in sight", async (t) => {
  const page = await open(t, `${home}#csv`);
  await type(page, `id,note,name\n1,${"long".repeat(500)},Zoë`);
  t.equal(await page.locator("#outcome").evaluate((panel) => panel.scrollWidth - panel.clientWidth), 0);
  t.equal((await cells(page))[2], "Zoë");
});

test("a hint's option is applied in one click", async (t) => {
  const page = await open(t, home);
  await type(page, "[1,]");
  await press(page, "dialect=jsonc");
  t.same([await value(page), await page.inputValue("#option-dialect")], ["[1]", "jsonc"]);
  t.match(await page.textContent("#curl"), "?dialect=jsonc");
  await type(page, '["dialect=lines" dialect=lines]');
  t.equal(await page.locator("button.apply").count(), 0, "the document's own text makes no button");
});

test("rejected rows stand among the good ones", async (t) => {
  const page = await open(t, `${home}#csv`);
  await type(page, 'a,b\n1,2\n<b>3</b>\n4,5\n6,"7"x\n8,9\n');
  await press(page, "errors=skip");
  t.same(await rows(page), ["1|1|2", "2|<b>3</b>", "3|4|5", '4|6,"7"x', "5|8|9"]);
  t.equal(await page.textContent("#verdict"), "3 accepted, 2 rejected");
  t.equal(await page.locator("#input-card mark.error").count(), 2);
  t.match(JSON.parse(await downloaded(page, "#download-rejects")), [{ line: 3 }, { line: 5 }]);

  await openFile(page, "many.csv", Buffer.from(`a,b\n${"1,2\n3,4\n5\n".repeat(1000)}`));
  t.match((await rows(page)).slice(0, 3), ["1|1|2", "2|3|4", "3|5"]);
  t.match(await page.textContent("#outcome"), "has 800 more");
});

test("rejected lines are listed beside a value that is no table", async (t) => {
  const page = await open(t, home);
  await page.selectOption("#option-dialect", "lines");
  await page.selectOption("#option-errors", "skip");
  await type(page, '{"rejects":["\\\\"]}\n{oops}\n1.0');
  t.equal(await value(page), '[{"rejects":["\\\\"]},1.0]');
  t.same(await page.locator(".reject pre").allTextContents(), ["{oops}"]);
});

test("an error is marked after emoji, and its link moves the caret there", async (t) => {
  const page = await open(t, home);
  await type(page, '[\n"😀é😀",]');
  t.same(await marked(page), { line: 2, before: '"😀é😀",', at: "]" });
  t.match(await page.textContent(".finding"), /Hint: .*trailing comma/);
  await page.getByRole("button", { name: "line 2, column 7" }).click();
  t.equal(await page.evaluate(() => document.activeElement.selectionStart), 10);
  await type(page, "\ufeff[1,x]");
  t.equal((await marked(page)).at, "x");
});

test("a file is sent as its own bytes, and marked in any encoding", async (t) => {
  const page = await open(t, home);
  const text = '\ufeff[1,\r\n2,\r"😀", oops]';
  const utf32 = Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
  for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le"), utf32]) {
    await openFile(page, "a.json", bytes);
    t.same(await marked(page), { line: 3, before: '"😀", ', at: "o" });
  }
  const dataTransfer = await page.evaluateHandle(() => {
    const dragged = new DataTransfer();
    dragged.items.add(new File([Uint8Array.of(34, 90, 111, 0xeb, 34)], "old.json"));
    return dragged;
  });
  await page.dispatchEvent("#input", "drop", { dataTransfer });
  await settled(page);
  t.match(await page.textContent(".finding"), "0xEB");
  t.equal((await marked(page)).before, '"Zo');
  await type(page, "windows-1252", "#option-encoding");
  t.same([await value(page), await page.inputValue("#input")], ['"Zoë"', '"Zoë"']);
});

test("large and deep documents are cut short", async (t) => {
  const page = await open(t, home);
  const isSmall = async () => t.ok((await page.evaluate(() => document.body.innerHTML.length)) < 1e6);
  await type(page, "[".repeat(10_000) + "]".repeat(10_000));
  t.match(await page.textContent("#facts"), "Shown in part");
  await isSmall();

  const rows = `id,name\r\n${"1234567,abcdefghijklmnopqrst\r\n".repeat(1e6)}`;
  const cwd = t.testdir({ "good.csv": rows, "bad.csv": `${rows}late\r\n`, "line.json": `[${"1,".repeat(15e6)}x]` });
  const choose = (name) => page.setInputFiles("#file", join(cwd, name)).then(() => settled(page));
  await choose("line.json");
  t.match(await marked(page), { line: 1, at: "x" });
  await press(page, "Close the file");
  await pick(page, "csv");
  await choose("good.csv");
  t.equal((await cells(page)).length, 400);
  t.match(await page.textContent("#facts"), /Shown in part.*\n30.0 MB in/);
  await isSmall();
  await choose("bad.csv");
  t.same(await marked(page), { line: 1_000_002, before: "", at: "l" });

  await page.click("#close");
  await page.evaluate(() => navigator.clipboard.writeText("a,b\n".repeat(100_000)));
  await page.keyboard.press("Control+A");
  await page.keyboard.press("Control+V");
  await page.getByText("pasted.txt · 400.0 kB").waitFor();
});

test("a late reply does not replace a newer one", async (t) => {
  const page = await open(t, home);
  // The first reply is held back, and cannot be aborted.
  await page.evaluate(() => {
    const real = fetch;
    window.fetch = async (url, init) => {
      window.fetch = real;
      const reply = await real(url, { ...init, signal: undefined });
      await new Promise((resolve) => Object.assign(window, { release: resolve }));
      return reply;
    };
  });
  await page.fill("#input", "1");
  await page.waitForFunction(() => "release" in window);
  await type(page, "2");
  await page.evaluate(() => window.release());
  await page.waitForTimeout(500);
  t.equal(await value(page), "2");
});

test("the curl command sends the same bytes", async (t) => {
  const page = await open(t, `${home}#csv`);
  await page.getByLabel("header").selectOption("false");
  await page.getByLabel("delimiter").fill("pipe");
  for (const cell of ["@it's $(echo a) `echo b` $HOME \\n %s !! 😀", "-a\tb\u001b1\0 \\c\\0101 %d'\u202e"]) {
    await type(page, `${cell}|x\n1|2\n`);
    const { value, meta } = await runCurl(page);
    t.same([value.rows[0][0], meta.bytes], [cell, Buffer.byteLength(cell) + 7]);
  }
  const name = "it's $(a) file.csv";
  await openFile(page, name, Buffer.from("a|b"));
  t.same((await runCurl(page, { cwd: t.testdir({ [name]: "a|b" }) })).value.rows, [["a", "b"]]);
});

test("behind a proxy, with keys, it asks for one and never shows it", async (t) => {
  const keyed = await serve(t, { apiKeys: ["s3cret"] });
  const page = await open(t, await underPrefix(t, keyed.port, "/tools/parse"), { wait: false });
  page.on("request", (sent) => sent.url().includes("s3cret") && t.fail("the key is in a URL"));
  for (const [key, then] of [
    ["wrong", "That key was refused."],
    ["s3cret", "Accepted"],
  ]) {
    await page.getByLabel("API key").fill(key);
    await page.keyboard.press("Enter");
    await page.getByText(then, { exact: true }).waitFor();
  }
  t.ok(await drawn(page));
  t.notMatch((await page.content()) + page.url(), "s3cret");
  t.equal((await runCurl(page, { env: { API_KEY: "s3cret" } })).grammar, "json");
});

test("it says when the service is gone, and recovers", async (t) => {
  const page = await open(t, home);
  await page.context().setOffline(true);
  await type(page, "1");
  t.match(await page.textContent(".finding"), "cannot be reached");
  await page.context().setOffline(false);
  await type(page, "2");
  t.equal(await value(page), "2");
});

test("it works by keyboard on a narrow dark screen, and every control has a name", async (t) => {
  const page = await open(t, home, { viewport: { width: 320, height: 640 }, colorScheme: "dark" });
  for (const key of ["Tab", "Tab", "ArrowRight"]) await page.keyboard.press(key);
  await page.waitForSelector("table");
  for (const key of ["Tab", "Tab", "Tab", "Control+A"]) await page.keyboard.press(key);
  await page.keyboard.insertText(`a,b\n1,${"long".repeat(40)}`);
  await settled(page);
  t.equal((await cells(page))[0], "1");
  t.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  t.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(16, 18, 22)");
  const tree = await page.locator("body").ariaSnapshot();
  t.match(tree, "status: Accepted");
  t.notMatch(tree, /- (button|textbox|combobox|radio|img|link)(?! ")/);
});
