import fc from "fast-check";
import t from "tap";
import { FormReader } from "../../src/server/body/form.ts";

const numRuns = 300 * Number(process.env.RUNS ?? 1);

/** The form's file, or why it was refused, when the form comes in chunks of these sizes. */
async function read(form, boundary, sizes) {
  const chunks = [];
  const file = { write: (chunk) => void chunks.push(chunk), end: () => Buffer.concat(chunks) };
  try {
    const reader = new FormReader(boundary, file);
    for (let at = 0, turn = 0; at < form.length; turn++) {
      const size = sizes[turn % sizes.length];
      await reader.write(form.subarray(at, at + size));
      at += size;
    }
    const { document, fields } = await reader.end();
    return { file: document.toString("latin1"), fields };
  } catch (problem) {
    if (problem.code !== "bad_request") throw problem;
    return "refused";
  }
}

const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((some) => some.join(""));
const FILE = '--cut\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\n';

t.test("a form that fetch wrote gives its file back, wherever it is cut", async (t) => {
  const property = fc.asyncProperty(textOf("\r", "\n", "\r\n", "--", "-", "a", "\xff"), sizes, async (file, sizes) => {
    const form = new FormData();
    form.append("before", "1");
    form.append("file", new Blob([Buffer.from(file, "latin1")]), 'a "b".csv');
    form.append("after", "");
    const written = new Response(form);
    const [, boundary] = written.headers.get("content-type").split("boundary=");
    const got = await read(Buffer.from(await written.arrayBuffer()), boundary, sizes);
    return got.file === file && got.fields.join() === "before,after";
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns }));
});

t.test("a file with lines like its boundary comes back whole, or is refused", async (t) => {
  const property = fc.asyncProperty(
    textOf("\r\n", "--cut", "--cu", "--", " ", "x", "\n"),
    sizes,
    async (file, sizes) => {
      const got = await read(Buffer.from(`${FILE}${file}\r\n--cut--\r\n`), "cut", sizes);
      return `\r\n${file}`.includes("\r\n--cut") ? got === "refused" : got.file === file;
    },
  );
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 5 * numRuns }));
});

t.test("what RFC 2046 allows around the parts", async (t) => {
  for (const [form, file] of [
    [`a preamble\r\n${FILE}1\r\n--cut--\r\nan epilogue`, "1"],
    [`${FILE}1\r\n--cut--`, "1"],
    [`${FILE.replace("--cut", "--cut \t")}1\r\n--cut-- \r\n`, "1"],
    [`${FILE.replace("; filename", ";\r\n filename")}1\r\n--cut--\n`, "1"],
    [`${FILE}--cut--\r\n`, ""],
  ]) {
    for (const size of [1, 1000]) t.strictSame(await read(Buffer.from(form), "cut", [size]), { file, fields: [] });
  }
});
