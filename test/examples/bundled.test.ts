import { execFileSync } from "node:child_process";
import { build } from "esbuild";
import t from "tap";

t.test("a program that is bundled to CommonJS reads code pages, with no node_modules beside it", async (t) => {
  const contents = `import { parseDocument } from "totalparse/parsers";
    console.log(parseDocument("csv", Buffer.from("610a8e52", "hex"), { encoding: "shift_jis" }).json)`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    platform: "node",
    write: false,
  });
  const printed = execFileSync(process.execPath, ["-"], { input: outputFiles[0].text, cwd: "/", env: {} });
  t.equal(String(printed), '{"columns":["a"],"rows":[["山"]]}\n');
});
