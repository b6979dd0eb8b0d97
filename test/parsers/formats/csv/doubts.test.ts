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
  ...["TOTAL:", "итого", "Итого", "ИТОГО:", "Всего", "ВСЕГО", "合計"].map((label) => [
    `item,qty\nfig,2\nnut,1\n${label},3\n`,
    "row_looks_like_total",
    4,
    /total/,
  ]),
  ['id,item,qty\n1,fig,2\n"","Subtotal",2\n2,nut,1\n', "row_looks_like_total", 3, /total/],
  ['id,title,year\n1,"Heroes,1977\n2,Low,1977\n3,Single 12",1980\n', "rows_joined_by_quotes", 2, /strays/],
  ['id;town;n\n1;Oslo;4\n2;";5\n3;";6\n', "rows_joined_by_quotes", 3, /strays/],
  ['a,b,c\nx,"y,z\nu,v","w"\n', "rows_joined_by_quotes", 2, /strays/],
  ['id\ttown\tn\n1\t"Oslo\t1\n2\tx\n3\ty"\t3\n', "rows_joined_by_quotes", 2, /quote=none/],
  ['a,b,c\n1,the "big, red" one\n', "quote_inside_cell", 2, /middle/],
  ['a,b,c\n1,="12,5"\n', "quote_inside_cell", 2, /middle/],
  ['a,b,c\n7"1,200",x\n', "quote_inside_cell", 2, /middle/],
  ["item;sum,EUR;n\ntea;1,50;2\nfig;2,-\nnut;0,99;3\n", "delimiter_guessed", undefined, /delimiter=semicolon/],
  ["fig;2,30\ntea;1,50;2\nnut;0,99;3\n", "delimiter_guessed", undefined, /delimiter=semicolon/],
  ["a¦b\n1¦2\n", "one_column", 1, /"¦" divides/],
  ["姓名，年龄\n张三，20\n", "one_column", 1, /"，" divides/],
  [' {"a":1}\n {"a":2}\n', "looks_like_json", 1, /JSON Lines/],
  ["[\n1\n]\n", "looks_like_json", 1, /JSON, not/],
  ["id,name\n1,'Ann Lee'\n2,Bo\n3,Cy\n4,'Di Fox'\n", "single_quotes", 1, /quote=single /],
  ["id,name\n1,'Ann'\n2,NULL\n", "single_quotes", 1, /quote=single /],
  ["id,name\n1, 'Ann'\n2, 'Bo'\n", "single_quotes", 1, /quote=single&trim=true/],
  ["Ann,3.5\nBo,NA\nCy,4\n", "header_looks_like_data", 1, /header=false/],
  ["08:15,start\n08:20,stop\n", "header_looks_like_data", 1, /header=false/],
  ["2024/01/05 10:00,a\n2024/01/06 11:30,b\n", "header_looks_like_data", 1, /header=false/],
  ["https://example.org/a,true\nhttps://example.org/b,false\n", "header_looks_like_data", 1, /header=false/],
  ["iris,1.5,2.5,3.1\nrose,1.1,2.2,3.3\n", "header_looks_like_data", 1, /header=false/],
  ["id,name\n1,a\nID, Name \n2,b\n", "header_repeated", 3, /header/],
  ["id,name\n1,a\n#checked by Ann, May\n3,c\n", "row_looks_like_comment", 3, /comment=%23/],
  ["id,name\n1,a\n// from here, metric\n3,c\n", "row_looks_like_comment", 3, /Remove it/],
  ["colour,name\n#ff0000,red\n# from here, pastel\n", "row_looks_like_comment", 3, /Remove it/],
  ["item,n\na,1 000\nb,2 000\n Total (2 items),3 000\n", "row_looks_like_total", 4, /total/],
  ["item,n,unit\na,1,kg\nb,2,kg\nc,4,kg\nTotal weight,7,kg\n", "row_looks_like_total", 5, /total/],
  ["a,b,c,d,e,f,n\n1,1,1,1,1,1,1\n,,,,,Gesamtsumme,1\n", "row_looks_like_total", 3, /total/],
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
  'id,address,zip\n1,"12 Elm St, Apt 4\nSalem, OR",97301\n',
  'name,address,kind\nAnn,"Elm St, Apt B\nSalem, OR",home\n',
  "film,year\nAlien,1979\nHeat,1995\nTotal Recall,1990\n",
  "post,likes\nhello all,4\n#monday again,7\n",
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
