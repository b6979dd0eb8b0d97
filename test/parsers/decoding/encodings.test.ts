import t from "tap";
import { encodingNamed, encodingOption } from "../../../src/parsers/decoding/encodings.ts";

t.test("usual labels lead to one name", async (t) => {
  const names = {
    "utf-8": ["UTF8", "utf_8", "utf-8-sig"],
    "windows-1252": ["ISO-8859-1", "ISO_8859-1:1987", "Latin-1", "cp1252"],
    "utf-16le": ["UTF-16LE", "utf_16_le"],
    shift_jis: ["Shift-JIS", "cp932", "Windows-31J"],
    "euc-kr": ["ks_c_5601-1987"],
  };
  for (const [name, labels] of Object.entries(names))
    for (const label of labels) t.equal(encodingNamed(label), name, label);
});

t.test("only text encodings have a name", async (t) => {
  for (const label of ["base64", "hex", "binary", "utf-7", "guess", "", "constructor", "__proto__", "utf<8>"])
    t.equal(encodingNamed(label), undefined, label);
});

t.test("the option's examples are all allowed", async (t) => {
  for (const example of encodingOption.examples) if (example !== "guess") t.equal(encodingNamed(example), example);
});
