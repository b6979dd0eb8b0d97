import t from "tap";
import { read } from "../../cases.ts";

/** Texts that are read without error but perhaps not as meant: the warning, its line, and what it must say. */
const DOUBTFUL = [
  ['id\ttitle\n1\t"Go\n2\tpipe 5"\n3\tx\n', "rows_joined_by_quotes", 2, /quote=none/],
  ['id,price,name\n1,2,elm\n1,5"Desk, oak"\n', "quote_inside_cell", 3, /delimiter is missing/],
  ["item;sum,EUR;note\nrent;5,10;x\nfood;7,25\n", "delimiter_guessed", undefined, /delimiter=semicolon/],
  ["a,b;c,d\n3,5;4,5\n", "delimiter_guessed", undefined, /delimiter=semicolon/],
  ["id name size\n1 oak 5\n2 elm 7\n", "one_column", 1, /delimiter=space /],
  ["id   name\n1    oak\n200  elm\n", "one_column", 1, /delimiter=space&trim=true/],
  ["id^name\n1^oak\n", "one_column", 1, /delimiter=%5E/],
  ["id:name\n1:oak\n", "one_column", 1, /delimiter=%3A/],
  ['"name,age"\n"""Lee, Ann"",34"\n"Bo,51"\n', "one_column", 1, /quotes/],
  ['{"a":1}\n{"a":2}\n', "looks_like_json", 1, /JSON Lines/],
  ["[1,2]\n[3,4]\n", "looks_like_json", 1, /JSON Lines/],
  ["'id','name'\n'1','oak'\n", "single_quotes", 1, /quote=single/],
  ["id,name\n1,'oak'\n2,'elm'\n", "single_quotes", 1, /quote=single/],
  ["1.5,20\n2.5,30\n", "header_looks_like_data", 1, /header=false/],
  ["1,Ann,ann@example.org\n2,Bo,bo@example.org\n", "header_looks_like_data", 1, /header=false/],
  ["oak,2024-01-31\nelm,2024-02-01\n", "header_looks_like_data", 1, /header=false/],
  ['a,b\n"a","b"\n1,2\n', "header_repeated", 2, /header/],
  ["a,b\n1,2\n\na,b\n3,4\n", "header_repeated", 4, /header/],
  ["\ufeffa,b\r\n1,2\r\n\ufeffa,b\r\n3,4\r\na,b", "header_repeated", 3, /as does 1 later one/],
  ["a,b\n1,2\n# from here, metric\n3,4\n", "row_looks_like_comment", 3, /comment=%23/],
  ["name\nAnn\n# left in May\nBo\n", "row_looks_like_comment", 3, /comment=%23/],
  ["item,qty\nfig,2\nnut,1\nTOTAL:,3\n", "row_looks_like_total", 4, /total/],
  ['id,item,qty\n1,fig,2\n"","Subtotal",2\n2,nut,1\n', "row_looks_like_total", 3, /total/],
];

/** Texts that resemble those, and are just what they seem. */
const CLEAN = [
  "year,2023,2024\nfig,1,2\n",
  "dose,0.5,1,2\nx,7,3,9\n",
  "0,1,2\n5,3,9\n",
  "country,1/22/20\nPeru,4\n",
  "name\nAnn Lee\nBo Chan\n",
  "full name\nAnn Lee\nBo Chan\n",
  "Street address\n12 Elm\n7 Oak\n",
  "time\n09:05\n10:30\n",
  "e-mail\na-b@example.org\n",
  'size,item\n9",nail\n12",rule\n',
  'item,size\n5" nail,12"\n',
  `lat,lon\n40°26'46"N,79°58'56"\n`,
  'a,b\nthe "x" y,the "z"\n',
  'id,note\n1,"two\nlines, or so"\n',
  'id\tnote\n1\t"two\nlines"\n',
  "id,name\n1,O'Neil\n2,'t Hart\n",
  "id,name\n1,'Allo'\n2,Bo\n",
  "colour,name\n#ff0000,red\nblue,blue\n",
  "what,n\n# of visits,5\nspend,7\n",
  "sex,year,rate\nTotal,2020,5\nMen,2020,6\nWomen,2020,4\nTotal,2021,5\n",
  "firm,country,rank\nShell,UK,1\nBP,UK,2\nTotal,France,3\n",
  "id,tags\n1,2;3\n2,4;5\n",
  "[id],[name]\n1,oak\n",
];

for (const [text, code, line, message] of DOUBTFUL) {
  const warning = read("csv", text).warnings?.find((one) => one.code === code);
  t.match(warning, line ? { line, message } : { message }, JSON.stringify(text));
}
for (const text of CLEAN) t.same(read("csv", text).warnings, [], JSON.stringify(text));

t.same(read("csv?header=false", "01.02.;rent;-5,10\n02.02.;food;-7,25\n").value.rows[1], ["02.02.", "food", "-7,25"]);
t.match(read("csv?delimiter=comma", "a;b\n1;2\n").warnings, [{ code: "one_column", message: /delimiter=semicolon/ }]);
t.match(read("csv", `a,b\n${"1,2\n".repeat(1000)}a,b\n1,2`).warnings, [{ code: "header_repeated", line: 1002 }]);
t.same(read("csv?strict=true", "a,b\n1,2\na,b\n").warnings, []);
