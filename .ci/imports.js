// Checks that imports point one way, and prints each one that does not.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import ts from "typescript";
import { isCopied } from "../scripts/bundle.js";

/** A file may import from its own layer and those before it. `types` and `index` are the library's entry point. */
const LAYERS = ["core", "parsers", "types", "index", "server", "cli"];

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const layerOf = (path) => LAYERS.indexOf(/^src\/([^/.]+)/.exec(path)?.[1]);

function objection(file, specifier) {
  if (file.startsWith("src/playground/")) return specifier.startsWith("./") ? undefined : "the page stands alone";
  if (!specifier.startsWith(".")) {
    if (layerOf(file) === 0) return "the core imports no package and no Node.js module";
    const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
    const isShipped = isBuiltin(specifier) || name in dependencies || isCopied(name);
    return isShipped ? undefined : "it is neither a dependency nor copied into the build";
  }
  const target = join(dirname(file), specifier);
  if (layerOf(target) < 0) return "it is in no layer";
  if (layerOf(target) > layerOf(file)) return `imports point one way: ${LAYERS.toReversed().join(" → ")}`;
  const entersCore = layerOf(target) === 0 && layerOf(file) > 0;
  return entersCore && target !== "src/core/index.ts" ? "the core is imported through src/core/index.ts" : undefined;
}

const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
for (const file of files.map((name) => join("src", name))) {
  for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8"), true, true).importedFiles) {
    const reason = objection(file, fileName);
    if (!reason) continue;
    console.error(`${file} imports ${fileName}: ${reason}`);
    process.exitCode = 1;
  }
}
