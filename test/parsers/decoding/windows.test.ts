import fc from "fast-check";
import iconv from "iconv-lite";
import t from "tap";
import { locate } from "../../../src/core/index.ts";
import { decodeText, decodeWindow, startDecoding } from "../../../src/parsers/decoding/decode.ts";

const RUNS = Number(process.env.RUNS ?? 1);

const answer = (text, encoding, notes, fault) =>
  fault
    ? { before: text.toString("latin1", 0, fault.offset), encoding, errors: locate(text, [fault]) }
    : { text: text.toString("latin1"), encoding, notes };

function whole(bytes, given) {
  const { text, encoding, notes, fault } = decodeText(bytes, given);
  return answer(Buffer.from(text), encoding, notes, fault);
}

/** Each window goes on from a copy of the state, as another thread would. */
function inWindows(bytes, given, sizes) {
  const parts = [];
  let from = startDecoding(given);
  for (let turn = 0, end = 0; ; turn++) {
    const size = sizes[turn % sizes.length];
    end += turn < 60 ? size : size + ((end - from.offset) >> 1) + 20_000;
    const last = end > bytes.length;
    const window = decodeWindow(from, bytes.subarray(from.offset, end), last);
    if (last || window.fault) {
      const before = Buffer.concat(parts);
      const fault = window.fault && { ...window.fault, offset: before.length + window.fault.offset };
      return answer(Buffer.concat([before, window.text]), window.encoding, window.notes, fault);
    }
    parts.push(window.text);
    from = JSON.parse(JSON.stringify(window.after()));
  }
}

const WORDS = {
  "utf-8": ["Zoë", "it’s", "東京都", "😀", "\ufffd", "\ufeff"],
  "utf-16le": ["Zoë", "😀", "名前"],
  "utf-16be": ["Zoë", "😀😀"],
  "utf-32le": ["é😀"],
  "windows-1252": ["Müller", "5 €", "café"],
  "windows-1251": ["Иванов", "Москва"],
  ibm850: ["Genève"],
  shift_jis: ["山田太郎", "ｱｲ", "ソ表", "さとう"],
  "euc-jp": ["これは", "丂", "ｱ"],
  gb18030: ["北京市", "😀", "\ufffd", "ß1"],
  big5: ["台北市", "功\\", "Ê̄"],
  "euc-kr": ["서울", "똠"],
};
const ENCODINGS = Object.keys(WORDS);

const filler = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(",", "\n", "\n", "a", "7", "id,name\r\n") },
  { weight: 3, arbitrary: fc.integer({ min: 20, max: 140 }).map((length) => "x".repeat(length)) },
  { weight: 1, arbitrary: fc.integer({ min: 16_370, max: 16_390 }).map((rows) => "1,2\n".repeat(rows)) },
);

const textIn = (encoding) =>
  fc
    .tuple(fc.oneof(filler, fc.constantFrom(...WORDS[encoding])), fc.constantFrom(1, 1, 1, 2, 300))
    .map(([text, times]) => iconv.encode(text.length < 20 ? text.repeat(times) : text, encoding));

const documents = fc.constantFrom(...ENCODINGS).chain((encoding) =>
  fc.record({
    bytes: fc
      .array(
        fc.oneof(
          { weight: 40, arbitrary: textIn(encoding) },
          { weight: 2, arbitrary: textIn("utf-8") },
          { weight: 1, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 2 }) },
        ),
        { maxLength: 30, size: "max" },
      )
      .chain((parts) => fc.constantFrom("", "", "\ufeff").map((mark) => [iconv.encode(mark, encoding), ...parts]))
      .map((parts) => Buffer.concat(parts)),
    given: fc.oneof(fc.constantFrom(encoding, encoding, "guess", undefined), fc.constantFrom("guess", ...ENCODINGS)),
  }),
);

t.test("the text, the warnings and the error do not depend on where windows end", async (t) => {
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 70_000 })), {
    minLength: 1,
  });
  const kinds = new Set();
  const same = ({ bytes, given }, sizes) => {
    const expected = whole(bytes, { encoding: given });
    kinds.add(expected.errors?.[0].message.split(" ").slice(0, 5).join(" ") ?? expected.notes[0]?.code ?? "clean");
    return JSON.stringify(inWindows(bytes, { encoding: given }, sizes)) === JSON.stringify(expected);
  };
  fc.assert(fc.property(documents, sizes, same), { seed: 1, numRuns: 500 * RUNS, endOnFailure: true });
  for (const kind of [
    "clean",
    "encoding_guessed",
    "looks_like_utf8",
    "the bytes here are not",
    "the bytes here are UTF-8,",
  ])
    t.ok(kinds.has(kind), kind);
});

t.test("a window of UTF-8 is a view of its bytes, less a character that is cut", async (t) => {
  const bytes = Buffer.from("é,1\n".repeat(100));
  const window = decodeWindow(startDecoding({}), bytes.subarray(0, 201), false);
  t.equal(window.text.buffer, bytes.buffer);
  t.equal(window.text.length, 200);
  t.equal(window.after().offset, 200);
});

t.test("offsets go on past 2³²", async (t) => {
  const from = { ...startDecoding({ encoding: "utf-16le" }), offset: 2 ** 32 };
  t.equal(decodeWindow(from, iconv.encode("😀\nb", "utf-16le"), false).after().offset, 2 ** 32 + 8);
});

t.test("a long text is decoded as a short one is, wherever its pieces end", async (t) => {
  for (const [encoding, words] of Object.entries(WORDS)) {
    const text = `a${`${words.join(" ")},`.repeat(9000)}${words[0].repeat(40_000)}`;
    const bytes = iconv.encode(text, encoding, { stripBOM: false });
    t.equal(String(Buffer.from(decodeText(bytes, { encoding }).text)), text, encoding);
  }
  const damaged = Buffer.from(`${"é ".repeat(100_000)}\x81 \x81`, "latin1");
  t.has(decodeText(damaged, { encoding: "windows-1252" }).fault, { code: "encoding", offset: 300_000 });
});
