// Makes docs/playground.png: `npm run screenshot`.
import { buildApp } from "../../dist/server/index.js";
import { launch, press, settled } from "./chromium.ts";

const app = buildApp({ logLevel: "silent", workers: 1 });
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  await page.goto(`${await app.listen({ host: "127.0.0.1", port: 0 })}/#/table`);
  await settled(page);
  // The first checks of a fresh process also pay for warming up.
  for (let round = 0; round < 5; round++) await press(page, "Example");
  await page.mouse.move(0, 0);
  const { y, height } = await page.locator("#result").boundingBox();
  const clip = { x: 0, y: 0, width: 1200, height: y + height + 15 };
  await page.screenshot({ path: "docs/playground.png", fullPage: true, clip });
} finally {
  await browser.close();
  await app.close();
}
