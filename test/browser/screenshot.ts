// Makes docs/playground.png: `npm run screenshot`.
import { buildApp } from "../../dist/server/index.js";
import { launch, settled, type } from "./chromium.ts";

const ORDER = `{
  "id": 9007199254740995,
  "customer": "Zoë",
  "tags": ["new", "sale",],
  "price": 4.50
}`;

const app = buildApp({ logLevel: "silent", workers: 1 });
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  await page.goto(await app.listen({ host: "127.0.0.1", port: 0 }));
  await settled(page);
  // The first error of a fresh process also pays for warming up.
  for (const text of ["[1,]", "[2,]", ORDER]) await type(page, text);
  await page.locator("#input").blur();
  await page.screenshot({ path: "docs/playground.png", fullPage: true });
} finally {
  await browser.close();
  await app.close();
}
