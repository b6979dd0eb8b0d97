import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import { promisify } from "node:util";
import { serve } from "../server/support.ts";
import { launch, settled } from "./chromium.ts";

/** A service and a browser for one file of tests. */
export async function playground(root) {
  root.setTimeout(600_000);
  const open = await pages(root);
  const { port } = await serve(root);
  return { open, home: `http://127.0.0.1:${port}/`, test: (name, body) => root.test(name, { timeout: 120_000 }, body) };
}

/** Returns a function that opens a page. Its test fails on a script error, a policy violation or a stray request. */
async function pages(root) {
  const browser = await launch();
  root.teardown(() => browser.close());
  return async (t, url, { wait = true, ...options } = {}) => {
    const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    const base = url.split("#")[0];
    t.teardown(() => page.close());
    page.on("pageerror", (error) => t.fail(error.message));
    page.on("console", (line) => /Content.Security.Policy|Trusted/.test(line.text()) && t.fail(line.text()));
    page.on("request", (sent) => sent.url().startsWith(base) || sent.url().startsWith("blob:") || t.fail(sent.url()));
    await page.goto(url);
    if (wait) await settled(page);
    return page;
  };
}

export const value = async (page) => (await page.textContent("#outcome .value")).replace(/\s/g, "");
export const cells = (page) => page.locator("tbody td").allTextContents();
export const drawn = (page) =>
  page.locator("#diagram").evaluate((image) => image.decode().then(() => image.naturalWidth > 0));

/** The table's rows, good and rejected, each as its number and its cells. */
export const rows = (page) =>
  page
    .locator("tbody tr:not(.why)")
    .evaluateAll((all) => all.map((row) => Array.from(row.cells, (cell) => cell.textContent).join("|")));

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path(), "utf8");
}

export async function openFile(page, name, buffer) {
  await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
  await settled(page);
}

/** The text of the first error's line, before its mark and under it. */
export const marked = (page, card = "#input-card") =>
  page
    .locator(`${card} mark.error`)
    .first()
    .evaluate((mark) => {
      const before = new Range();
      before.setStart(mark.parentNode, 0);
      before.setEndBefore(mark);
      return { line: Number(mark.parentNode.dataset.line), before: String(before), at: mark.textContent };
    });

/** Copies the curl command, runs it in a shell, and gives the reply. */
export async function runCurl(page, { cwd, env } = {}) {
  await page.click("#copy");
  await page.getByText("Copied").waitFor();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  const { stdout } = await promisify(execFile)("sh", ["-c", command], { cwd, env: { PATH: process.env.PATH, ...env } });
  return JSON.parse(stdout);
}

/** A proxy on loopback that serves the port under a path, and gives that path's URL. */
export async function underPrefix(t, port, prefix) {
  const proxy = http.createServer((request, response) => {
    const { method, headers, url } = request;
    if (!url.startsWith(`${prefix}/`)) return response.writeHead(404).end();
    const onward = http.request({ host: "127.0.0.1", port, method, headers, path: url.slice(prefix.length) }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(onward.on("error", () => response.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${proxy.address().port}${prefix}/`;
}
