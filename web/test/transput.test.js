import { expect, test } from "vitest";
import { eventually, press, read, useSite } from "./support.js";

const open = useSite();

const run = (page, name) => page.getByRole("region", { name });
const seconds = async (page, name) =>
  Number.parseFloat(await run(page, name).locator(".measured").textContent());
const drawing = (page) => run(page, "Input queue").locator(".lanes").innerHTML();

async function slide(page, name, value) {
  const before = await drawing(page);
  await page.getByRole("slider", { name }).fill(String(value));
  await eventually(() => drawing(page)).not.toBe(before);
}

test("the figures are those that the manual has from the command", async () => {
  const page = await open("#transput");
  const figure = (strategy) =>
    Number(read("docs/reference/transput.md").match(new RegExp(`^${strategy} +([\\d.]+)`, "m"))[1]);
  expect(await seconds(page, "No queue")).toBe(figure("unbuffered"));
  expect(await seconds(page, "Input queue")).toBe(figure("input 128"));
});

test("each slider redraws the timelines, and the times follow the report's formula", async () => {
  const page = await open("#transput");
  const standard = await seconds(page, "Input queue");
  await slide(page, "Queue size", 4);
  expect(await seconds(page, "Input queue")).toBeGreaterThan(standard * 1.2);
  await slide(page, "Line length", 100);
  await slide(page, "Reader", 6);
  await slide(page, "Punch", 12);
  expect(await seconds(page, "No queue")).toBeCloseTo((100 * (6 * 98 + 12 * 99)) / 1000, 0);
  await press(page, "As in 1976");
  await eventually(() => seconds(page, "Input queue")).toBe(standard);
});

test("a slider that moves faster than the 903 ends at its last value, and both ends of each can be measured", async () => {
  const page = await open("#transput");
  for (const key of ["Home", "End"]) {
    for (const slider of await page.getByRole("slider").all()) await slider.press(key);
    await page.locator(".runs[aria-busy=false]").waitFor();
    expect(await page.locator(".status.fault").count()).toBe(0);
  }
  expect(await seconds(page, "No queue")).toBeCloseTo((100 * (20 * 198 + 20 * 199)) / 1000, 0);
});
