// The calls that docs/http.md shows, and a client generated from the OpenAPI document, against a real server.
import { execFile, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import Ajv from "ajv/dist/2020.js";
import generate, { astToString } from "openapi-typescript";
import t from "tap";
import ts from "typescript";
import { serve } from "./support.ts";

const cwd = t.testdir({
  "orders.csv": "item,price\nfig,4.50\n",
  "sum.peggy":
    'sum = left:sum "+" right:digit { return { left, right }; } / digit\ndigit = [0-9] { return Number(text()); }',
  "stock.table.json": JSON.stringify({ fields: [{ name: "count", type: "integer", constraints: { required: true } }] }),
});
const server = await serve(t, { grammarDir: cwd });
const document = (await server.get("/openapi.json")).json;

const manual = readFileSync(new URL("../../docs/http.md", import.meta.url), "utf8");
const shown = (language) =>
  manual.split(`\`\`\`${language}\n`)[1].split("```")[0].replaceAll("localhost:3000", `127.0.0.1:${server.port}`);
const run = async (command, ...args) => (await promisify(execFile)(command, args, { cwd })).stdout;

t.test("Python", { skip: spawnSync("python3", ["-V"]).status !== 0 && "needs python3" }, async (t) => {
  t.equal(await run("python3", "-c", shown("python")), "[{'item': 'fig', 'price': '4.50'}]\n");
});

t.test("Node.js", async (t) => {
  t.match(await run(process.execPath, "--input-type=module", "-e", shown("js")), /line: 2, value: { item: 'fig'/);
});

t.test("a generated client is typed, and sends documents as they are", async (t) => {
  const more = `
    const stock = await client.POST("/parse/stock", {
      body: { file: new Blob(["count\\n7"]) },
      bodySerializer(body) {
        const form = new FormData();
        form.append("file", (body as { file: Blob }).file);
        return form;
      },
    });
    const count: number | undefined = stock.data?.value.rows.flatMap((row) => (Array.isArray(row) ? row : row.count))[0];
    const { data: sum } = await client.POST("/parse/sum", { body: "1+2", headers: { "content-type": "text/plain" } });
    const right: number | undefined = typeof sum?.value === "object" ? sum.value.right : undefined;
    const careless = createClient<paths>({ baseUrl: "http://127.0.0.1:${server.port}" });
    const quoted = await careless.POST("/parse/json", { body: "[1,]" });
    console.log(count, right, quoted.data?.warnings[0].code);
    // @ts-expect-error: a body is required
    () => client.POST("/parse/json", {});
    // @ts-expect-error: there is no such choice
    () => client.POST("/parse/csv", { body: "", params: { query: { rows: "maps" } } });
    // @ts-expect-error: a sum has no such member
    () => typeof sum?.value === "object" && sum.value.middle;`;
  writeFileSync(`${cwd}/totalparse.d.ts`, astToString(await generate(document)));
  writeFileSync(`${cwd}/client.mts`, shown("ts") + more);
  const options = {
    strict: true,
    skipLibCheck: true,
    lib: ["lib.es2022.d.ts", "lib.dom.d.ts"],
    types: [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  };
  const program = ts.createProgram([`${cwd}/client.mts`], options);
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
  t.strictSame(errors, []);
  program.emit();
  t.equal(await run(process.execPath, "client.mjs"), "[ { item: 'fig', price: '4.50' } ]\n7 2 quoted_document\n");
});

t.test("replies fit the schemas that describe them", async (t) => {
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema({ components: document.components }, "api");
  const fits = (name, body) =>
    t.ok(ajv.validate(`api#/components/schemas/${name}`, body), `${name}: ${ajv.errorsText()}`);
  fits("Parsed.sum", (await server.parse("sum", "1+2+3")).json);
  fits("Parsed.stock", (await server.parse("stock?errors=skip", "count\n1\nx")).json);
  fits("Problem", (await server.parse("stock", "count\nx")).json);
  fits("Grammar", (await server.get("/grammars/sum")).json);
  fits("Checked", (await server.check({ source: 'a = "a"\nb = "b"', input: "a", options: {} })).json);
  const { text } = await server.parse("stock?errors=skip", "count\n1\nx", { accept: "application/x-ndjson" });
  for (const line of text.trimEnd().split("\n")) fits("Line", JSON.parse(line));
});
