import { expect, test } from "vitest";
import { eventually, useSite, write } from "./support.js";

const open = useSite();

const column = (page, name) => page.getByRole("listbox", { name, exact: true });

/** The lit lines of a column, with single spaces. */
async function lit(page, name) {
  const lines = await column(page, name).locator("[aria-selected=true] .text").allTextContents();
  return lines.map((line) => line.trim().replace(/\s+/g, " "));
}

const PROGRAM = `        PRGST   'SMALL'
        DCL     FFPT
        DCL     LFPT
        DCL     SRCPT
        DCL     DSTPT
        DCL     PARNM
        NB      'A comment has no processed form.'
[BEGIN] BUMP    PARNM,1
        GO      ERLSO,0,X,X
[ERLSO] GOSUB   MDQUIT,X
        PRGEN
`;

async function translating(language, text) {
  const page = await open("#workbench");
  await page.getByLabel("Language").selectOption(language);
  await write(page, text);
  await page.getByRole("link", { name: /translated/ }).click();
  return page;
}

test("pointing at a statement lights what it became, and pointing at a word lights where it came from", async () => {
  const page = await translating("lowl", PROGRAM);
  await column(page, "LOWL").getByText("BUMP").hover();
  await eventually(() => lit(page, "Processed form")).toEqual([expect.stringContaining(":BUMP,PARNM,1;")]);
  expect((await lit(page, "SIR")).join(" ")).toContain("10 PARNM");
  const [word, ...others] = await lit(page, "Words in store");
  const [octal, code, address] = word.split(" ");
  expect([Number.parseInt(octal, 8), code, others]).toEqual([10 * 8192 + Number(address), "10", []]);

  // The word after it is what the next statement became.
  await column(page, "Words in store").locator("[aria-selected=true] + *").hover();
  await eventually(() => lit(page, "LOWL")).toEqual(["GO ERLSO,0,X,X"]);
});

test("the arrow keys go from statement to statement, and bring the other columns to each", async () => {
  const page = await open("#translator");
  await page.getByLabel("Program").selectOption({ label: "LOWL: algebra.lowl" });
  await column(page, "LOWL").focus();
  await page.keyboard.press("End");
  await eventually(() => lit(page, "LOWL")).toEqual(["PRGEN"]);
  expect(await lit(page, "Processed form")).toEqual([":PRGEN;"]);
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowDown");
  await eventually(async () => (await lit(page, "LOWL"))[0]).toMatch(/^(DCL|IDENT) /);
  const [statement] = await lit(page, "LOWL");
  await eventually(() => lit(page, "Processed form")).toEqual([`:${statement.replace(" ", ",")};`]);
});

test("each pass shows its time on the 903, which is no less than its tapes take", async () => {
  const page = await translating("lowl", PROGRAM);
  const passes = page.getByLabel("Time on the 903").getByRole("listitem");
  await eventually(() => passes.locator("h2").allTextContents()).toEqual([
    "Pass one",
    "Pass two",
    "Assembly",
    "In all, on the 903",
  ]);
  for (const pass of (await passes.all()).slice(0, 3)) {
    const seconds = Number.parseFloat(await pass.locator("b").textContent());
    const [read, punched] = (await pass.locator("p").textContent()).replaceAll(",", "").match(/\d+/g);
    const [reading, punching] = [read * 0.004, punched * 0.009];
    expect(seconds).toBeGreaterThan(0.98 * Math.max(reading, punching));
    expect(seconds).toBeLessThan(3 * (reading + punching));
  }
});

test("ALEPH stands in front, and a line of it lights its LOWL and its words", async () => {
  const page = await translating(
    "aleph",
    "'variable' x = 0.\n'action' go:\n   77->x,\n   incr+x.\n'root' go.\n'end'\n",
  );
  await column(page, "ALEPH").getByText("77->x").hover();
  await eventually(async () => (await lit(page, "LOWL")).join(" ")).toContain("LAL 77");
  expect(await page.getByRole("listbox").count()).toBe(5);
  expect(await lit(page, "SIR")).toContain("4 +77");
  await column(page, "Words in store")
    .locator("[aria-selected=true] + [aria-selected=false]")
    .first()
    .hover();
  await eventually(() => lit(page, "ALEPH")).toEqual(["incr+x."]);
});

test("a faulty program is not translated", async () => {
  const page = await translating("lowl", PROGRAM.replace("GO      ERLSO", "GO      AWAY"));
  await eventually(() => page.locator(".status.fault").textContent()).toMatch(/^error: AWAY is not defined/);
  expect(await page.getByRole("listbox").count()).toBe(0);
});
