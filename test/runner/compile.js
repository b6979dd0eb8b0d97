// Compiles the test files together, so that those in one process share each module that they import.
import { readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const COMPILED = ".tap/compiled";

/** A compiled test finds the build, and the files beside its source, where they really are. */
const inPlace = {
  name: "in place",
  setup(compiler) {
    compiler.onResolve({ filter: /^\..*\.[cm]?js$/ }, ({ path, resolveDir }) => ({
      path: pathToFileURL(resolve(resolveDir, path)).href,
      external: true,
    }));
    compiler.onLoad({ filter: /\.ts$/, namespace: "file" }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path))),
      loader: "ts",
    }));
  },
};

/** What a file imports from "tap" is the subtest that host.js has opened for it. */
const ownTest = {
  name: "own test",
  setup(compiler) {
    compiler.onResolve({ filter: /^tap$/ }, ({ importer }) => ({ path: importer, namespace: "tap" }));
    compiler.onLoad({ filter: /./, namespace: "tap" }, () => ({ contents: "export default globalThis.testOfFile;" }));
  },
};

/** Gives a function from each file's path to its compiled module's URL. */
export async function compile(files) {
  rmSync(COMPILED, { recursive: true, force: true });
  await build({
    entryPoints: files,
    outbase: ".",
    outdir: COMPILED,
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: `node${process.versions.node}`,
    sourcemap: true,
    sourcesContent: false,
    plugins: [inPlace, ownTest],
  });
  return (file) => pathToFileURL(join(COMPILED, file.replace(/ts$/, "js"))).href;
}
