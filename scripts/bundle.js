// Joins the source into a few files. Node.js takes longer to find and link hundreds of modules than to run them, and
// every process and every worker thread would pay for that at its start.
import { cpSync } from "node:fs";
import { posix, relative, sep } from "node:path";
import { build } from "rolldown";

/** What has a file at its own path in dist/. All else is in chunks that these share, so no module is there twice. */
const ENTRIES = [
  ...["cli", "index", "parsers/index", "server/index", "server/workers/thread"],
  // For the tests, the benchmarks and CI.
  ...["cli/tune-memory", "server/settings", "server/workers/threads", "parsers/registry"],
  ...["parsers/document/options", "parsers/document/read-document", "parsers/notations/peggy/index"],
];

/** The packages that are copied in, each with its licence's file, since the library would wait for their many modules. */
const COPIED = { "@sinclair/typebox": "license", "@exodus/bytes": "LICENSE" };
export const isCopied = (name) => Object.keys(COPIED).some((each) => name.startsWith(each));

/** Whichever chunk a module lands in, its `import.meta.url` is that of its own path in dist/. */
const inPlace = {
  name: "in place",
  transform: {
    filter: { code: "import.meta.url" },
    handler(code, file) {
      const path = relative("src", file).replaceAll(sep, "/").replace(/ts$/, "js");
      return code.replaceAll("import.meta.url", `new URL("<dist>/${path}", import.meta.url).href`);
    },
  },
  renderChunk: (code, { fileName }) => code.replaceAll("<dist>", posix.relative(posix.dirname(fileName), ".") || "."),
};

export async function bundle() {
  await build({
    input: Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`])),
    external: (name, _, isResolved) => !isResolved && !/^(\.|src\/)/.test(name) && !isCopied(name),
    platform: "node",
    plugins: [inPlace],
    output: { dir: "dist", chunkFileNames: "chunks/[name].js", keepNames: true },
  });
  for (const [name, licence] of Object.entries(COPIED))
    cpSync(`node_modules/${name}/${licence}`, `dist/licences/${posix.basename(name)}.txt`);
}
