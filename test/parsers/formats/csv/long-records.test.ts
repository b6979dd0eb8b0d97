import t from "tap";
import { read } from "../../cases.ts";

// Past a mebibyte, a record is scanned in another way.
const cell = 'say "no",\r\n'.repeat(100_000);
const written = `"${cell.replaceAll('"', '""')}`;
const line = "x".repeat(2 ** 20 + 1);

const rowsOf = (route, text) => JSON.stringify(read(route, text).value?.rows);

t.ok(rowsOf("csv", `a,b\n1,${written}"`) === JSON.stringify([["1", cell]]), "a long cell ends the text");
t.ok(
  rowsOf("csv", `a,b\n${written}",${written}"\n3,4\n`) ===
    JSON.stringify([
      [cell, cell],
      ["3", "4"],
    ]),
  "a second long cell follows the first",
);
t.ok(rowsOf("csv", `a,b\n1,${line}`) === JSON.stringify([["1", line]]), "a long line has no line end");
for (const open of [written, `"${line}`, `"${line}""`, `"${line}\n`])
  t.match(read("csv", `a,b\n1,${open}`).errors, [{ code: "syntax", hint: /never closed/ }]);
t.match(read("csv?errors=skip", `a,b\n1,"2\n${"3,4\n".repeat(300_000)}5,"6"`).rejects, [{ line: 2, text: '1,"2' }]);
