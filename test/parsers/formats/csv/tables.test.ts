import t from "tap";
import { cases, read } from "../../cases.ts";

const { accepts, writes, rejects } = cases(t);
const table = (columns, ...rows) => ({ columns, rows });
const ab = table(["a", "b"], ["1", "2"], ["3", "4"]);
const abc = table(["a", "b", "c"], ["1", "2", "3"]);

t.comment("cells");
accepts("csv", 'a,b\r"x,""y""\r\n",\\é\n""  ,9" ', table(["a", "b"], ['x,"y"\r\n', "\\é"], ["", '9" ']));
accepts("csv?escape=backslash", 'a\n"\\"\\\\\\n"', table(["a"], ['"\\\\n']));
accepts("csv?trim=true", ' a ,b\n  " x " , y z ', table(["a", "b"], [" x ", "y z"]));
accepts("csv", 'a, "b,c"\n1,  2\n3,4', table(["a", "b,c"], ["1", " 2"], ["3", "4"]), "spaces_skipped");

for (const cell of ['9" steel nails', "C:\\Users\\anna"])
  t.ok(
    Array.from({ length: 40 }, (_, width) => {
      read("csv", "x,".repeat(100));
      return read("csv", `${"n".repeat(width + 1)}\n${cell}`).value.rows[0][0];
    }).every((value) => value === cell),
    "a cell that needs escapes is not mixed up with what the last parse left on the tape",
  );

t.comment("delimiters");
accepts("csv", "a|b\n1|2\n3|4", ab);
accepts("csv", '"a";"b"\n"1";"2"\n"3";"4"', ab);
accepts("csv", '"sep=;"\na;b\n1;2\n3;4', ab);
accepts("csv?delimiter=comma&skip=0", "sep=;\na,b\n1,2\n3,4", ab);
accepts("csv", "a,b;c\n1,2;3", table(["a", "b;c"], ["1", "2;3"]), "delimiter_guessed");
accepts("csv", "note\na;b\nc\nd", table(["note"], ["a;b"], ["c"], ["d"]));
rejects("csv", "a;b;c\n1;2\n3;4;5;6", { code: "column_count" });
rejects("csv", "sep=x\naxb", { column: 5, found: "x" });
accepts("csv", "sep=:\na:b\n1:2\n3:4", ab);
rejects("csv?delimiter=comma", '"a";"b"\n"1";"2"', { hint: /delimiter=semicolon/ });
rejects("csv?delimiter=comma", "a;b\n1,5;2", { code: "column_count", hint: /delimiter=semicolon/ });
t.equal(
  read("csv", `${Array(5000).fill("long column name").join(";")}\n${";".repeat(4999)}x`).value.columns.length,
  5000,
);

t.comment("above and below the table");
accepts("csv", " \n\na,b\n\n1,2\n \n3,4\n\n", ab);
accepts("csv", 'Title\n,,\n# note, "x\n\na,b,c\n1,2,3', abc, "preamble_skipped");
accepts("csv", `${"# note\n".repeat(5000)}a,b,c\n1,2,3`, abc, "preamble_skipped");
accepts("csv?skip=0", "T,,\na,b,c", table(["T", "", ""], ["a", "b", "c"]), "empty_column_name", "empty_column_name");
accepts("csv", "T,,\na,b,c", table(["T", "", ""], ["a", "b", "c"]), "empty_column_name", "empty_column_name");
accepts("csv?skip=2", '"open\rx\r\na,b\n1,2\n3,4', ab);
accepts("csv", "# a,b\n1,2", table(["# a", "b"], ["1", "2"]), "header_looks_like_comment");
accepts("csv", "a,b\n,\n1,2\n,,,\n\n,", table(["a", "b"], ["", ""], ["1", "2"]), "empty_rows_skipped");
accepts("csv", 'a\n\n1\n \n""\n\n', table(["a"], [""], ["1"], [" "], [""]));
accepts("csv", "a,b\n", table(["a", "b"]), "no_rows");
rejects("csv", "Title\na,b\n1,2", { line: 2, hint: /skip=1/ });
rejects("csv", "a,b\n1,2\n3,4\n\nSource: us", { line: 5, row: 3, hint: /footnote/ });
rejects("csv", "Preis\n4,50\n3,20", { hint: /only column.*send delimiter=semicolon/ });
accepts("csv?delimiter=semicolon", "Preis\n4,50", table(["Preis"], ["4,50"]));
rejects("csv", "a,b\n1,2\n\x1a", { hint: /Ctrl-Z/ });
accepts("csv", '#TYPE Item\n"a"', table(["#TYPE Item"], ["a"]), "header_looks_like_comment");
t.match(read("csv", "Report;\na;b\n1;2").warnings, [{ message: /no name.*skip=/ }]);
t.match(
  read("csv", "sep=;\na; b\n1; 2\n;").warnings,
  Array(2).fill({ message: "strict=true&delimiter=semicolon&skip=1 " }),
);
rejects("csv", "\n \n", { code: "syntax", found: null });
rejects("csv?skip=9", "a,b\n1,2", { code: "syntax", hint: /skip=9/ });
t.has(read("csv", "sep=;\r\n\r\nT;;\r\na;b;c\r\n1;2;3").options, { delimiter: "semicolon", skip: 3 });

for (const text of ['Title\na, "b,c"\n1,2,3\n4,5,6', ', ""\na,b\n1,2'])
  t.same(read("csv", text).value, read(`csv?skip=${Number(text[0] === "T")}`, text).value, "skip changes nothing else");

t.comment("width");
t.same(
  read("csv", "a,b\n1\n\n1,2\n1,2,3").errors.map(({ line, row, expected, found }) => [line, row, ...expected, found]),
  [
    [2, 1, "2 fields", "1 field"],
    [5, 3, "2 fields", "3 fields"],
  ],
);
accepts(
  "csv?ragged=pad&types=infer",
  "a,b,c\n1,2,x\n3",
  table(["a", "b", "c"], [1, 2, "x"], [3, null, ""]),
  "rows_padded",
);
rejects("csv?ragged=pad", "a,b\n1,2\n1,2,3", { code: "column_count", hint: /not in quotes/ });
rejects("csv?columns=1&header=false", "1,2", { code: "column_count", expected: ["1 field"], row: undefined });
rejects("csv", `${",".repeat(16_384)}x`, { code: "column_count", expected: ["at most 16384 fields"] });
rejects("csv", 'a,b\n1,2\n3, "x,y"', { hint: /trim=true/ });

t.comment("names and types");
writes(
  "csv?rows=objects",
  "2,,column2,2,2_2,2\n1,2,3,4,5,6",
  '{"columns":["2","column2_2","column2","2_3","2_2","2_4"],"rows":[{"2":"1","column2_2":"2","column2":"3","2_3":"4","2_2":"5","2_4":"6"}]}',
);
accepts("csv", "a, a ,b\n1,2,3", table(["a", "a", "b"], ["1", "2", "3"]), "duplicate_column");
writes(
  "csv?types=infer",
  'a,b,c,d,e\n"1.50",1,,1e1000,"1"""\n"",01,,1,1',
  '{"columns":["a","b","c","d","e"],"rows":[[1.50,"1","","1e1000","1\\""],[null,"01","","1","1"]]}',
);
t.equal(
  read("csv?rows=objects", `${"k".repeat(1000)},b\n${"1,2\n".repeat(1000)}`, { maxReplyBytes: 1e6 }).errors[0].code,
  "too_large",
);

t.comment("strict");
accepts("csv?strict=true", " a, b\n,\n", table([" a", " b"], ["", ""]));
accepts("csv?strict=true", "a;b\n\n\n", table(["a;b"], [""], [""]));
rejects("csv?strict=true", "a,b\n\n1,2", { code: "column_count", line: 2, hint: /blank line/ });
rejects("csv?strict=true", 'a\n"x" ', { code: "syntax", column: 4 });

t.comment("quotes");
rejects("csv", 'a,b\n1,"say "hi" now"', { column: 9, openedAt: { column: 3 }, hint: /doubled/ });
rejects("csv", 'a,b\n1,"x\\",y"', { code: "column_count", hint: /escape=backslash/ });
rejects("csv", 'a,b\n1,"x\n', { found: null, hint: /never closed/ });

accepts("csv?header=false", ",\n,\n", { columns: ["column1", "column2"], rows: [["", ""]] }, "empty_rows_skipped");
