// Photographs each view, light and dark, wide and at a phone's width, into web/screenshots.
// Arguments choose among them: `npm run pictures -- machine-wide` takes two.

import { join } from "node:path";
import { launch, WEB } from "../test/browser.js";

const SIZES = { wide: { width: 1440, height: 900 }, phone: { width: 375, height: 740 } };

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const shown = (page, words) => page.getByText(words).first().waitFor();

/** What is done in each view before its picture is taken. */
const VIEWS = {
  async machine(page) {
    await press(page, "Run the GPM");
    await page.getByLabel("Type at the teleprinter").fill("$ROW,6;");
    await press(page, "Enter");
    await shown(page, "6 SQUARED IS 36 *****");
  },
  async workbench(page) {
    await page.getByLabel("Language").selectOption("ml1");
    await press(page, "Run");
    await shown(page, "loop stop");
  },
  async "workbench/ambitg"(page) {
    await page.getByLabel("Language").selectOption("ambitg");
    await press(page, "Run");
    await page.getByRole("slider").fill("3");
  },
  translator: (page) => shown(page, "Words in store"),
  transput: (page) => shown(page, "Both queues"),
  async "exhibit/plot"(page) {
    await press(page, "Drawing");
    await shown(page, "Fold a strip");
  },
  exhibit: (page) => shown(page, "4 SQUARED IS"),
};

const wanted = process.argv.slice(2);
const site = await launch();
for (const [view, pose] of Object.entries(VIEWS)) {
  for (const [size, viewport] of Object.entries(SIZES)) {
    if (wanted.length > 0 && !wanted.some((part) => `${view}-${size}`.includes(part))) continue;
    const page = await site.open(`#${view.split("/")[0]}`, { viewport });
    await pose(page);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({
        path: join(WEB, "screenshots", `${view.replace("/", "-")}-${size}-${colorScheme}.png`),
        fullPage: true,
      });
    }
    await page.context().close();
  }
}
await site.close();
