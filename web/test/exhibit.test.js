import { expect, test } from "vitest";
import { drop, eventually, paper, press, punched, status, type, useSite } from "./support.js";

const open = useSite();

/** The exhibit, with a clock that the test can put forward. The workers keep the true one. */
const exhibit = (fragment = "#exhibit/locked") => open(fragment, { before: (page) => page.clock.install() });

const heading = (page) => page.getByRole("heading", { level: 1 }).textContent();
const scenes = (page) => page.getByLabel("Scenes").getByRole("button");

test("with nobody there it plays every scene, under a caption, and begins again", async () => {
  const page = await exhibit();
  await eventually(() => punched(page)).toContain("2 SQUARED IS 4");
  expect(await page.locator(".caption").textContent()).toContain("Strachey");
  const headings = [];
  for (const _ of await scenes(page).all()) {
    headings.push(await heading(page));
    await page.locator(".desk :is(pre:not(:empty), img)").first().waitFor();
    expect(await page.locator(".status.fault").count()).toBe(0);
    await page.clock.fastForward("02:01");
    await eventually(() => heading(page)).not.toBe(headings.at(-1));
  }
  expect(new Set(headings).size).toBe(await scenes(page).count());
  expect(await heading(page)).toBe(headings[0]);
});

test("a visitor takes over, and even a program that never ends is cleared away when they leave", async () => {
  const page = await exhibit();
  const first = await heading(page);
  // What is typed too soon is kept until the program is ready for it.
  await eventually(() => punched(page)).toContain("THE GPM");
  await press(page, "$SQUARE,12;");
  await eventually(() => punched(page)).toMatch(/40320\n144\n$/);
  expect(await paper(page)).toBe("$SQUARE,12;\n");
  await page.clock.fastForward("00:30");
  await type(page, "$FACTORIAL,-1;");
  await eventually(() => status(page)).toBe("GPM is running.");
  expect(await heading(page)).toBe(first);
  await page.clock.fastForward("02:01");
  await eventually(() => heading(page)).not.toBe(first);
  await press(page, "Macros");
  await eventually(() => punched(page)).toMatch(/^THE GPM[^4]*$/);
});

test("it has no files, and once locked no way out", async () => {
  const page = await exhibit();
  expect(await page.locator("a, input[type=file], button:has-text('Save')").count()).toBe(0);
  await drop(page, ".cabinet", "mine.txt", "text");
  await eventually(() => punched(page)).toContain("1 SQUARED IS 1");
  expect(await status(page)).not.toContain("mine.txt");

  const unlocked = await exhibit("#exhibit");
  await unlocked.getByRole("link", { name: "Leave the exhibit" }).click();
  await eventually(() => heading(unlocked)).toContain("1965");
});
