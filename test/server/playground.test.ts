import t from "tap";
import { isProblem, serve } from "./support.ts";

t.test("the page and its files need no key, and come under a strict policy", async (t) => {
  const server = await serve(t, { apiKeys: ["k"] });
  const { headers, text } = await server.get("/");
  t.match(headers, {
    "content-type": /^text\/html/,
    "content-security-policy": /^default-src 'none'; script-src 'self';/,
  });
  t.notMatch(headers["content-security-policy"], /unsafe|\*/);
  const files = [...text.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, url]) => url);
  t.ok(files.includes("playground/main.js"));
  for (const file of files) t.equal((await server.get(`/${file}`)).status, 200, `${file} is relative, and served`);
  isProblem(t, await server.get("/playground/route.js"), 404, "not_found");
});

t.test("without the playground its files are gone, but not the diagrams", async (t) => {
  const server = await serve(t, { playground: false });
  for (const path of ["/", "/playground/main.js"]) isProblem(t, await server.get(path), 404, "not_found");
  t.equal((await server.get("/grammars/json/diagram.svg")).status, 200);
});
