import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import t from "tap";
import { decodeText } from "../../../src/parsers/decoding/decode.ts";
import { transcode } from "../../../src/parsers/decoding/transcode.ts";

const raw = (text) => Buffer.from(text, "latin1");
const WIDE = ["utf-16le", "utf-16be", "utf-32le", "utf-32be"];

function decode(bytes, given = {}) {
  const { text, notes, fault, ...rest } = decodeText(bytes, given);
  return { ...rest, ...fault, text: Buffer.from(text).toString(), notes: notes?.map(({ code }) => code).join() };
}

t.test("UTF-8 is passed on without a copy", async (t) => {
  for (const bytes of [Buffer.from("a,é\n1,\ufffd"), Buffer.alloc(0)]) t.equal(decodeText(bytes, {}).text, bytes);
});

t.test("a mark wins, then the option, then the charset", async (t) => {
  const given = { encoding: "cp1251", charset: "latin1" };
  for (const encoding of ["utf-8", ...WIDE])
    for (const marks of ["\ufeff", "\ufeff\ufeff"])
      t.strictSame(decode(iconv.encode(`${marks}é\ufeff😀`, encoding), given), {
        ok: true,
        text: "é\ufeff😀",
        encoding,
        notes: "",
      });
  t.has(decode(raw("\xe9"), given), { text: "й", encoding: "windows-1251" });
  t.has(decode(raw("\xe9\x80"), { charset: "ISO-8859-1" }), { text: "é€", encoding: "windows-1252" });
  t.throws(() => decodeText(raw("00"), { encoding: "hex" }), RangeError);
});

t.test("any text survives the encodings that have all of Unicode", async (t) => {
  const text = fc.string({
    unit: fc.oneof(fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }), fc.constant("\ufffd")),
  });
  const survives = (tail, encoding) => {
    const decoded = decode(iconv.encode(`${"a,b\n".repeat(130)}${tail}`, encoding), { encoding });
    return decoded.ok && decoded.text.slice(520) === tail;
  };
  t.doesNotThrow(() =>
    fc.assert(fc.property(text, fc.constantFrom(...WIDE, "gb18030"), survives), { seed: 1, numRuns: 500 }),
  );
});

t.test("invalid bytes are an error at their offset in the UTF-8 text", async (t) => {
  const cases = [
    ["utf-8", "\xc3\xa9,\xe8,", 3],
    ["utf-8", "\xef\xbb\xbfa\xed\xa0\x80", 1],
    ["us-ascii", "ab\xe9", 2],
    ["windows-1252", "\x80,\x81", 4],
    ["shift_jis", "\x82\xa0\x82", 3],
    ["euc-kr", "\xb0\xa1\xb0,", 3],
    ["gb18030", "\x84\x31\xa4\x37\xff", 3],
    ["gb18030", "a\x85\x30\x81\x30", 1],
    ["gb18030", "a\x84\x31", 1],
    ["big5", "\x88\x62\xa4\x40\xff", 7],
    ["utf-16le", "\xff\xfe\xe9\0b", 2],
    ["utf-16le", "\xff\xfe\xfd\xff\x00\xd8a\0", 3],
    ["utf-16be", "\xfe\xff\0a\xdc\0", 1],
    ["utf-16be", "\xfe\xff\0a\xd8\x3d", 1],
    ["utf-32le", "\xff\xfe\0\0a\0\0\0\0\0\x11\0", 1],
    ["utf-32le", "\xff\xfe\0\0a\0\0\0\x3d\xd8\0\0\0\xde\0\0", 1],
    ["utf-32be", "\0\0\xfe\xff\0\0\0a\0\0", 1],
  ];
  for (const [encoding, bytes, offset] of cases)
    t.has(
      decode(raw(bytes), { encoding }),
      { ok: false, code: "encoding", offset },
      `${encoding} ${raw(bytes).toString("hex")}`,
    );
});

t.test("UTF-16 and UTF-32 without a mark are named, and read when asked for", async (t) => {
  const texts = [
    "1",
    "[]",
    "a,b\r\n1,2\r\n",
    "Привет",
    "имя,город\nАня,Тверь",
    "名前,住所\n太郎,東京都",
    "あい,うえ\nかき,くけ\n",
    "नाम,शहर\nराम,पुणे",
    "이름\t도시\n민수\t서울\n",
    "名前\n山田\n",
    "नाम\nराम\n",
    "姓名\t城市\n张三\t北京\n",
    '["😀"]',
  ];
  for (const text of texts)
    for (const encoding of WIDE) {
      const bytes = iconv.encode(text, encoding);
      const hint = new RegExp(`encoding=${encoding}`);
      for (const given of [{}, { charset: "utf-8" }, { encoding: "latin1" }])
        t.match(decode(bytes, given), { ok: false, hint }, `${text} in ${encoding}`);
      t.has(decode(bytes, { encoding: "guess" }), { text, encoding, notes: "encoding_guessed" });
      for (const label of [encoding, encoding.slice(0, 6)])
        t.strictSame(decode(bytes, { encoding: label }), { ok: true, text, encoding, notes: "" });
    }
  t.match(decode(iconv.encode("a,b", "utf-16be"), { encoding: "utf-16le" }), { ok: false, hint: /encoding=utf-16be/ });
});

t.test("a NUL in ordinary text is data", async (t) => {
  for (const text of [
    "\0",
    "a\0b",
    "a,b\n1,\0\n",
    "a,b\n\0,\0\n",
    "a\nx\0y",
    "a\n\0",
    "id,name\n1,Bo\0\0\0\0\0\0\n2,Al\0\0\0\0\0\0\n",
    "a\x01b\x01c\n",
    "towns\nZurich\0\nLisbon\0\nMadrid\0\nVienna\0\n",
  ])
    t.has(decode(Buffer.from(text)), { ok: true, text }, JSON.stringify(text));
  t.has(decode(raw("nom,ville\nZo\xe9,\0\n"), { encoding: "guess" }), { text: "nom,ville\nZoé,\0\n" });
});

t.test("the hint shows a word as the likely encoding reads it", async (t) => {
  t.match(decode(iconv.encode("id;name\n1;Müller;x", "cp1252")), {
    hint: 'windows-1252, with words such as "Müller":',
  });
});

t.test("the hint names the likely encoding, guess takes it, and its name repeats the result", async (t) => {
  const samples = {
    "windows-1252": [
      "Zoë",
      "é",
      "5 €",
      "£5",
      "20°C",
      "12 m²",
      "3 µg",
      "Müller,Größe",
      "São João,ação",
      "¿Qué año?",
      "it’s “fine” – no",
      "Søren,Århus",
      "Année;Hôtel;Créé",
      "José,Zoë,Søren,Müller,Peña",
      "CAFÉ,ÉTÉ",
      "Þórður",
      "päivää",
      "Acme®,½,§3",
      "1\xa0000",
      "Nº 5",
      "Genève,Málaga",
    ],
    "windows-1250": ["Łódź,Kraków,Gdańsk,Wrocław", "Dvořák,Plzeň,České Budějovice"],
    "windows-1251": ["Иванов,Москва\nПетрова,Новосибирск", "Привет", "Омск", "ИВАНОВ", "да"],
    "windows-1253": ["Αθήνα,Θεσσαλονίκη,της πόλης και του νομού"],
    "windows-1254": ["Yılmaz,Eskişehir,Muğla"],
    "windows-1255": ["ירושלים,תל אביב,שלום לכל העולם"],
    "windows-1256": ["القاهرة,الرياض,المدينة المنورة"],
    "koi8-r": ["Иванов,Москва\nПетрова,Новосибирск", "Москва"],
    ibm866: ["Москва"],
    macintosh: ["Année,Genève,Müller"],
    ibm850: ["Année,Genève,Müller", "Müller,Köln\nJäger,Straße"],
    shift_jis: ["山田太郎,東京都\nさとう,大阪府"],
    "euc-jp": ["山田さんは,東京に住んでいます\nこれはテストです"],
    gb18030: ["张三,北京市\n李四,我们的中国是一个大国", "张三", "北京", "王伟,李娜"],
    big5: ["張三,台北市\n李四,我們的這是一個大的"],
    "euc-kr": ["김민수,서울특별시\n이영희,이것은 한국의 도시이다", "서울", "김민수"],
  };
  for (const [encoding, rows] of Object.entries(samples))
    for (const row of rows) {
      const text = `name,city\n${row}\n`;
      const bytes = iconv.encode(text, encoding);
      t.match(decode(bytes), { ok: false, hint: `encoding=${encoding}` }, row);
      t.has(decode(bytes, { encoding: "guess" }), { text, encoding, notes: "encoding_guessed" }, row);
      t.has(decode(bytes, { encoding }), { text, notes: "" }, row);
    }
  t.has(decode(Buffer.from("é"), { encoding: "guess" }), { encoding: "utf-8", notes: "" });
  t.has(decode(raw(`${"1,2\n".repeat(50_000)}caf\xe9`), { encoding: "guess" }), { ok: true, encoding: "windows-1252" });
});

t.test("UTF-8 with a bad byte is never guessed into another encoding", async (t) => {
  const bytes = Buffer.concat([Buffer.from("Zoë,Genève\n"), raw("caf\xe9")]);
  t.match(decode(bytes, { encoding: "guess" }), { ok: false, offset: 16, hint: /different encodings/ });
});

t.test("UTF-8 mixed with a code page is an error under guess, in either order and at any distance", async (t) => {
  const mixes = [
    ["windows-1252", "Müller,Köln,Jäger", ["Zoë", "it’s", "£5", "ÉCOLE", "😀", "東京"]],
    ["windows-1251", "Иванов,Москва,Петрова", ["Тверь", "café"]],
    ["gb18030", "张三,北京市,我们的中国,上海", ["东京都", "Привет"]],
  ];
  for (const [encoding, text, words] of mixes)
    for (const word of words)
      for (const gap of ["\n", "\n1,2".repeat(20_000).concat("\n")]) {
        const parts = [iconv.encode(text, encoding), Buffer.from(gap), Buffer.from(`${word}\n`)];
        for (const order of [parts, parts.toReversed()])
          t.match(
            decode(Buffer.concat(order), { encoding: "guess" }),
            { ok: false, hint: /different encodings/ },
            word,
          );
      }
  const bytes = Buffer.concat([raw("M\xfcller,K\xf6ln\n"), Buffer.from("Zoë\n")]);
  t.match(decode(bytes, { encoding: "guess" }), { offset: 16, message: /are UTF-8/ });
  t.match(decode(bytes), { offset: 1, hint: /different encodings/ });
  t.has(decode(bytes, { encoding: "latin1" }), { ok: true, notes: "looks_like_utf8" });
});

t.test("what is UTF-8 only by chance is read in its code page", async (t) => {
  const texts = { "windows-1252": "Müller,Köln,„Fuß“,“IRMÃ”,CAFÉ»", "windows-1251": "Іван,Київ,Львів,Ні,В\xa02020" };
  for (const [encoding, text] of Object.entries(texts))
    t.has(decode(iconv.encode(text, encoding), { encoding: "guess" }), { ok: true, text });
});

t.test("the tables agree with iconv-lite's, except where the WHATWG standard differs", async (t) => {
  const standard = {
    macintosh: { 189: "\u03a9", 219: "€", 240: "\uf8ff" },
    "mac-cyrillic": { 162: "Ґ", 182: "ґ", 255: "€" },
    "koi8-u": { 174: "ў", 190: "Ў" },
  };
  const pages = [
    ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
    ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
    ...["us-ascii", "koi8-r", "ibm437", "ibm850", "ibm852", "ibm866", ...Object.keys(standard)],
  ];
  for (const encoding of pages) {
    const upperHalf = Array.from({ length: 128 }, (_, index) => 128 + index);
    const ours = upperHalf.map((byte) => transcode(Buffer.of(byte), encoding));
    t.strictSame(
      ours.map(({ text, invalid }) => (invalid ? "\ufffd" : text.toString())),
      upperHalf.map((byte) => standard[encoding]?.[byte] ?? iconv.decode(Buffer.of(byte), encoding)),
      encoding,
    );
  }
  t.has(decode(raw("a,\x80\xa6\xd9"), { encoding: "gb18030" }), { ok: true, text: "a,€︐" });
});

t.test("UTF-8 under another label is read as labelled, with a warning", async (t) => {
  t.has(decode(Buffer.from("é"), { charset: "latin1" }), { text: "Ã©", notes: "looks_like_utf8" });
  t.has(decode(Buffer.from("a,b\n"), { charset: "utf-16" }), { ok: true, notes: "looks_like_utf8" });
  t.has(decode(Buffer.from("e"), { charset: "latin1" }), { notes: "" });
  t.match(decode(Buffer.from("é"), { charset: "ascii" }), { ok: false, hint: /encoding=utf-8/ });
});

t.test("a file that is not text is named, whatever encoding is given", async (t) => {
  const files = [
    [raw("PK\x03\x04\x14\0\0\0xl/workbook.xml"), /xlsx.*CSV/],
    [raw("PK\x03\x04\x14\0mimetypeapplication/vnd.oasis.opendocument.spreadsheet"), /ods/],
    [raw("PK\x03\x04\x14\0\0\0report.csv"), /zip archive/],
    [raw("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0"), /xls/],
    [gzipSync("a,b"), /Content-Encoding: gzip/],
    [raw(`${"a.csv".padEnd(257, "\0")}ustar\0`), /tar/],
    [raw("%PDF-1.4\n1 0 obj\n"), /PDF/],
    [raw("{\\rtf1\\ansi a,b}"), /RTF/],
    [raw("\x89PNG\r\n\x1a\n"), /PNG/],
    [raw("GIF89a\x01\0\x01\0"), /GIF/],
  ];
  for (const [bytes, hint] of files)
    for (const encoding of [undefined, "guess", "latin1", "utf-16le"])
      t.match(decode(bytes, { encoding }), { ok: false, code: "encoding", offset: 0, hint });
  for (const text of ["PK,name\n1,é", "BM,x\n1,é", "GIF89a,count\n1,é", "%PDF,share\n1,é"])
    for (const encoding of ["utf-8", "latin1"])
      t.has(decode(iconv.encode(text, encoding), { encoding }), { ok: true, text });
});
