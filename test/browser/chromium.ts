import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** Starts the browser that `CHROMIUM` names, or else the one on the path. */
export function launch() {
  const folders = process.env.PATH.split(delimiter);
  const onPath = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Chromium is not on PATH: install it, or set CHROMIUM to its full path");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Waits until the result on show is that of the latest change. */
export const settled = (page) => page.waitForSelector('#outcome[aria-busy="false"]');

export async function pick(page, name) {
  const before = await page.textContent("#description");
  await page.getByRole("radio", { name, exact: true }).check();
  await page.waitForFunction((old) => document.getElementById("description").textContent !== old, before);
  await settled(page);
}

export async function type(page, text, field = "#input") {
  await page.fill(field, text);
  await settled(page);
}

export async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).first().click();
  await settled(page);
}
