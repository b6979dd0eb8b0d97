import t from "tap";
import { verify } from "../../../../src/core/index.ts";
import { RFC_4180 } from "../../../../src/parsers/formats/csv/dialect.ts";
import { grammarFor, MAX_KEPT, USES } from "../../../../src/parsers/formats/csv/variants.ts";
import { cases, read } from "../../cases.ts";

const { accepts, writes, rejects } = cases(t);
const table = (columns, ...rows) => ({ columns, rows });
const ab = table(["a", "b"], ["1", "2"]);

t.comment("quote");
accepts("csv?quote=none", 'a,b\n"1,2"\n"",x', table(["a", "b"], ['"1', '2"'], ['""', "x"]));
accepts("csv?quote=single", `a,b\n'1,''2''\n',"x"\nO'Neil,''`, table(["a", "b"], ["1,'2'\n", '"x"'], ["O'Neil", ""]));
accepts("csv?quote=single&escape=backslash", "a\n'it\\'s \"x\"'", table(["a"], ['it\'s "x"']));
rejects("csv?quote=single", "a,b\n'it's',2", { code: "syntax", hint: /'say ''hi'' now'/ });

t.comment("delimiter");
for (const sign of "^:\\'#-\x01") accepts(`csv?delimiter=${encodeURIComponent(sign)}`, `a${sign}b\n"1"${sign}2`, ab);
accepts("csv?delimiter=space", 'a b c\n"x y"  z', table(["a", "b", "c"], ["x y", "", "z"]));
accepts("csv?delimiter=space&trim=true", '  a   b\n "1"  2', ab);
accepts("csv?delimiter=%22&quote=none", 'a"b\n1"2', ab);
t.equal(read("csv?delimiter=%3B", "a;b\n1;2").options.delimiter, "semicolon");

t.comment("comment");
accepts("csv?comment=%23", '# "x\na,b\n#\n1,2\r# y, z', ab);
accepts("csv?comment=%23", 'a\n"#1"\n #2\n"3\n#4"', table(["a"], ["#1"], [" #2"], ["3\n#4"]));
accepts("csv?comment=%3B&strict=true", ";x;y\na,b\n;x;y\n1,2\n", ab);
accepts("csv?comment=,", ",x\na;b\n1;2\n", ab);
rejects("csv?comment=%23", "# only\n", { code: "syntax", found: null });

t.comment("empty");
accepts("csv?empty=null", 'a,b,c\n,"", \n', table(["a", "b", "c"], [null, "", " "]));
accepts("csv?empty=null&trim=true", "a,b\n  ,x\n", table(["a", "b"], [null, "x"]));
accepts(
  "csv?empty=null&ragged=pad",
  'a,b,c,d\n,"",\\\n',
  table(["a", "b", "c", "d"], [null, "", "\\", null]),
  "rows_padded",
);
writes(
  "csv?empty=null&types=infer&rows=objects",
  'a,b\n1,\n"",x',
  '{"columns":["a","b"],"rows":[{"a":1,"b":null},{"a":null,"b":"x"}]}',
);

for (const query of [
  "delimiter=a",
  "delimiter=::",
  "delimiter=%0A",
  "delimiter=é",
  "delimiter=%22",
  "delimiter='&quote=single",
  "comment=",
  "comment=%22",
  "comment=;&delimiter=semicolon",
  "each=line",
])
  t.throws(() => read(`csv?${query}`, "a"), { code: "invalid_option" }, query);

t.comment("a record too long for one window");
const wide = ",".repeat(2 ** 20 + 9);
rejects("csv", `a,b\n"x,y"${wide}\n`, { code: "column_count", found: `${wide.length + 1} fields` });
t.same(read("csv?errors=skip", `a,b\n1,"${wide}"\nx${wide}\n1,2`).value.rows, [
  ["1", wide],
  ["1", "2"],
]);

for (const [query, written, cell] of [
  ["", '""a\n\\', '"a\n\\'],
  ["?escape=backslash", '\\"\\\\\\n\n', '"\\\\n\n'],
])
  t.ok(
    read(`csv${query}`, `a,b\n1,"${written.repeat(2 ** 18)}"\n2,x`).value.rows.join() ===
      `1,${cell.repeat(2 ** 18)},2,x`,
    `a long cell of escapes${query}`,
  );
accepts("csv?delimiter='", "a'c\n'b\n", table(["a", "c"], ["", "b"]));

t.test("grammars are verified as they are made, and only so many are kept", async (t) => {
  const rare = { ...RFC_4180, delimiter: "~" };
  const [usual, first] = [RFC_4180, rare].map((dialect) => grammarFor("strictRecords", dialect));
  t.equal(grammarFor("strictRecords", { ...rare }), first);
  // Every other sign is alike to a grammar.
  const dialects = [",", " ", "\\", "\t"].flatMap((delimiter) =>
    ['"', "'", ""].flatMap((quote) =>
      ["double", "backslash"].flatMap((escaping) =>
        ["none", "one after a delimiter", "all"].flatMap((spaces) =>
          ["", "#"].map((comment) => ({ delimiter, quote, escape: escaping, spaces, comment })),
        ),
      ),
    ),
  );
  const everyOne = Number(process.env.RUNS ?? 1) > 1;
  const tried = dialects
    .filter((_, index) => everyOne || index % 5 < 3)
    .flatMap((dialect, index) =>
      (everyOne ? USES : [USES[index % USES.length]]).map((use) => grammarFor(use, dialect)),
    );
  t.ok(tried.length > MAX_KEPT);
  t.same([...new Set(tried.map((grammar) => verify(grammar).strategy))], ["deterministic"]);
  t.not(grammarFor("strictRecords", rare), first);
  t.equal(grammarFor("strictRecords", RFC_4180), usual);
});
