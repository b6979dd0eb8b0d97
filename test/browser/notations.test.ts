import t from "tap";
import { pick, press, settled, type } from "./chromium.ts";
import { drawn, marked, openFile, playground, rows, runCurl, value } from "./support.ts";

const { test, open, home } = await playground(t);
const badCells = (page) => page.locator("td mark").allTextContents();

test("the first grammar gives a typed tree, and its type", async (t) => {
  const page = await open(t, `${home}#/own`);
  t.equal(await page.textContent("#verdict"), "Accepted");
  t.strictSame(JSON.parse(await value(page)), {
    type: "and",
    left: { type: "test", field: "price", op: ">=", value: 9.5 },
    right: { type: "test", field: "city", op: "=", value: "Genève" },
  });
  t.ok(await drawn(page));
  await page.getByLabel("Type of the value").check();
  t.match(await page.innerText("#value-type"), '"left"');
});

test("a grammar written here is verified, marked and drawn as text", async (t) => {
  const page = await open(t, `${home}#/own`);
  await type(page, 's = "😀" missing', "#source");
  t.same(await marked(page, "#source-card"), { line: 1, before: 's = "😀" ', at: "m" });
  t.ok(await page.isHidden("#diagram"));
  await page.reload();
  await settled(page);
  t.equal(await page.inputValue("#source"), 's = "😀" missing', "it outlives a reload");
  await type(page, String.raw`s = value:$("</svg><script>]]>&" / [\x00\uffff] / "'")+`, "#source");
  await type(page, "</svg><script>]]>&'");
  t.equal(await value(page), `{"value":"</svg><script>]]>&'"}`);
  t.ok(await drawn(page), "the diagram is well-formed");
  t.same((await runCurl(page)).result.value, { value: "</svg><script>]]>&'" });
  await openFile(page, "old.txt", Buffer.of(0xeb));
  t.match(await page.textContent(".finding"), "not UTF-8");
  t.ok(await drawn(page), "a file that cannot be sent leaves the grammar on show");
});

test("a grammar's warning is marked in its source", async (t) => {
  const page = await open(t, `${home}#/own`);
  await type(page, "<");
  await type(page, 'op = "<"\n  / "<="', "#source");
  t.equal(await page.textContent("#verdict"), "Accepted, 1 warning");
  t.match(await page.textContent(".finding.warning"), "dead_alternative");
  t.equal(await page.locator('[data-line="2"] mark.warning').count(), 1);
  await page.getByRole("button", { name: "grammar, line 2" }).click();
  t.equal(await page.evaluate(() => document.activeElement.id), "source");
});

test("an open file goes along to the other served grammars, and to no written one", async (t) => {
  const page = await open(t, home);
  await openFile(page, "old.csv", Buffer.from("a,b\n1,Zo\xeb", "latin1"));
  await pick(page, "Write your own");
  t.same([await page.textContent("#verdict"), await page.isVisible("#file-bar")], ["Accepted", false]);
  await pick(page, "csv");
  t.match(await page.textContent("#file-name"), "old.csv");
});

test("a declared table marks each bad cell", async (t) => {
  const page = await open(t, `${home}#/table`);
  t.equal(await page.textContent("#verdict"), "3 accepted, 2 rejected");
  t.same(await badCells(page), ["2024-02-30", "-12.00", "Shipped"]);
  t.equal((await runCurl(page)).result.rejects.length, 2);
  await type(page, '{"fields": [{"name": "a", "type": "money"}]}', "#source");
  t.equal(await page.textContent("#verdict"), "Schema refused at line 1");
  await type(page, '{"fields": [{"name": "when", "type": "date"}]}', "#source");
  await press(page, "Example");
  t.same([await page.textContent("#verdict"), (await page.inputValue("#input")).slice(0, 4)], ["Accepted", "when"]);
  await press(page, "Start again");
  await press(page, "Example");
  t.equal((await badCells(page)).length, 3);
});

test("a file as a spreadsheet saves it is put right by its hints", async (t) => {
  const page = await open(t, `${home}#/table`);
  const lines = ["Status;Total;Customer;Placed;ID", 'open;1;"Zoë; ""Z""";03/02/2024;x', "open;2;Li;04/02/2024;2"];
  await openFile(page, "orders.csv", Buffer.from(lines.join("\r\n"), "latin1"));
  await press(page, "encoding=windows-1252");
  await press(page, "dates=dmy");
  t.same(await rows(page), ['1|x|Zoë; "Z"|03/02/2024|1|open', "2|2|Li|2024-02-04|2|open"]);
  t.same(await badCells(page), ["x"]);
});
