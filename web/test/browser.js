// Serves the built site on loopback, and opens it in Chromium.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";

export const WEB = fileURLToPath(new URL("..", import.meta.url));

/** CHROMIUM names the browser, if it is not on the path. */
function executable() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("install Chromium, or set CHROMIUM to its path");
  return found;
}

export async function launch() {
  const server = await preview({ root: WEB, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
  const browser = await chromium.launch({
    executablePath: executable(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const address = `http://127.0.0.1:${server.httpServer.address().port}/`;
  return {
    browser,
    /** A first visit. `before` is given the page before anything is loaded. */
    async open(fragment = "", { before, at = address, ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
      const page = await context.newPage();
      page.setDefaultTimeout(45_000);
      await before?.(page);
      await page.goto(at + fragment);
      await page.locator("main").waitFor();
      return page;
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
