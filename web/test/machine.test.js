import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  cases,
  drop,
  eventually,
  paper,
  path,
  press,
  punched,
  saved,
  status,
  type,
  useSite,
} from "./support.js";

const open = useSite();

const meter = async (page) => {
  const [, instructions, clock] = await page.locator(".meter span").allTextContents();
  return { instructions: Number(instructions.replace(/\D/g, "")), clock };
};

async function withGpm() {
  const page = await open();
  await page.getByLabel("Speed").selectOption("flat out");
  await page.getByLabel("Another program").selectOption("load gpm");
  await press(page, "Go");
  await eventually(() => status(page)).toMatch(/^loaded/);
  return page;
}

/** The last rows in the picture of the punched tape, read from its holes as a reader would read them. */
function holes(page, count) {
  return page.getByLabel("The tape in the punch").evaluate((canvas, count) => {
    const [pen, pitch] = [canvas.getContext("2d"), canvas.height / 10];
    const head =
      (canvas.width * Number.parseFloat(getComputedStyle(canvas).getPropertyValue("--head"))) / 100;
    const isHole = (x, line) => pen.getImageData(x, line * pitch, 1, 1).data[3] < 128;
    const row = (x) => [1, 2, 3, 5, 6, 7, 8, 9].reduce((sum, line, bit) => sum + (isHole(x, line) << bit), 0);
    return Array.from({ length: count }, (_, index) => row(head - (count - 1 - index) * pitch));
  }, count);
}

test("one click runs the GPM, with lamps that change and tape that has the real holes", async () => {
  const page = await open();
  await press(page, "Run the GPM");
  const [lamps, tallies] = [new Set(), new Set()];
  await eventually(async () => {
    lamps.add(await page.locator(".lamps").innerHTML());
    tallies.add(await page.getByRole("region", { name: "Reader" }).locator(".tally").textContent());
    return status(page);
  }).toBe("loop stop at 36: halted");
  expect(Math.min(lamps.size, tallies.size)).toBeGreaterThan(3);
  expect(await punched(page)).toMatch(/5 SQUARED IS 25 \*{25}\nFACTORIAL 8 IS 40320\n$/);
  const s = page.getByRole("img", { name: "Sequence: 36" }).locator(".lamp");
  const bits = await s.evaluateAll((lamps) => lamps.map((lamp) => Number(lamp.matches(".lit"))).join(""));
  expect(Number.parseInt(bits, 2)).toBe(36);

  const tape = await saved(page, "Save tape");
  expect([...tape.subarray(-7)]).toEqual([0xb4, 0x30, 0x33, 0xb2, 0x30, 0x8d, 0x0a]);
  expect(await holes(page, 60)).toEqual([...tape.subarray(-60)]);
  expect(String(await saved(page, "Save text"))).toBe(await punched(page));
});

test("at true speed the 903's clock never gets ahead of the wall's", async () => {
  const page = await open();
  await page.getByLabel("Hurry the loading").uncheck();
  const began = performance.now();
  await press(page, "Run the GPM");
  await eventually(async () => Number.parseFloat((await meter(page)).clock)).toBeGreaterThan(1);
  expect(Number.parseFloat((await meter(page)).clock)).toBeLessThan((performance.now() - began) / 1000);
});

test("a visitor's own tapes are loaded, and entered at 32, 33 and 34", async () => {
  const page = await open();
  await page.getByLabel("Speed").selectOption("flat out");
  const mount = async (name, bytes) => {
    await drop(page, ".cabinet", name, bytes);
    await eventually(() => status(page)).toContain(`${name} is in the reader`);
  };
  await mount("mine.scb", readFileSync(path("tapes/gpm.scb")));
  await press(page, "8181 initial instructions");
  await eventually(() => status(page)).toMatch(/^loaded/);

  const [, text, expected] = cases("gpm", "in", "out").find(([name]) => name === "differentiate");
  await mount("case.gpm", text);
  await press(page, "32 start");
  await eventually(() => status(page)).toBe("loop stop at 36: halted");
  expect(await punched(page)).toBe(expected);

  await mount("open.gpm", "$DEF,A,");
  await page.getByLabel("Address").fill("32");
  await press(page, "Jump");
  await eventually(() => status(page)).toMatch(/^loop stop at 39/);
  await press(page, "33 trace-back");
  await eventually(() => status(page)).toBe("loop stop at 37: aborted");
  expect(await paper(page)).toContain("<DEF>");

  await press(page, "34 warning-characters");
  await eventually(async () => (await meter(page)).instructions).toBeGreaterThan(0);
  await eventually(() => status(page)).not.toMatch(/aborted|running/);
});

test("a text in UTF-16 or Latin-1 is read as one in UTF-8 is, and one in another code page is refused", async () => {
  const page = await withGpm();
  for (const [encoding, text] of [
    ["utf8", "café 1\n"],
    ["utf16le", "\ufeffcafé 2\n"],
    ["latin1", "café 3\n"],
  ]) {
    await drop(page, ".cabinet", `${encoding}.txt`, Buffer.from(text, encoding));
    await eventually(() => status(page)).toContain(`${encoding}.txt is in the reader`);
    await press(page, "32 start");
    await eventually(() => status(page)).toBe("loop stop at 36: halted");
  }
  expect(await punched(page)).toBe("café 1\ncafé 2\ncafé 3\n");
  await drop(page, ".cabinet", "quoted.txt", Buffer.from("a \x93word\x94\n", "latin1"));
  await eventually(() => status(page)).toMatch(/^quoted\.txt:1:3: /);
});

test("the GPM and ALGEBRA answer what is typed", async () => {
  const page = await withGpm();
  await type(page, "$DEF,TWICE,<?1?1>;");
  await type(page, "$TWICE,ha;");
  await eventually(() => punched(page)).toBe("\nhaha\n");
  expect(await paper(page)).toContain("$TWICE,ha;\n");

  await page.getByLabel("Another program").selectOption("run algebra");
  await press(page, "Go");
  await eventually(() => status(page)).toBe("ALGEBRA is waiting for you to type.");
  await type(page, "TRY T AND F");
  await eventually(() => paper(page)).toMatch(/TRY T AND F\n= F\n/);
  expect(String(await saved(page, "Save paper"))).toBe(await paper(page));
});

test("STOP holds a program, STEP obeys one instruction, and RESTART carries on to a plot", async () => {
  const page = await open();
  await page.getByLabel("Another program").selectOption("run sir");
  await page.getByLabel("Speed").selectOption("1/100 speed");
  await press(page, "Go");
  await eventually(async () => (await meter(page)).instructions).toBeGreaterThan(10);
  await press(page, "Stop");
  await eventually(() => status(page)).toMatch(/^stopped at \d+/);
  const { instructions } = await meter(page);
  await press(page, "Step");
  await eventually(async () => (await meter(page)).instructions).toBe(instructions + 1);
  await page.getByLabel("Speed").selectOption("flat out");
  await press(page, "Restart");
  await eventually(() => status(page)).toMatch(/^loop stop/);

  await page.getByAltText("What the plotter has drawn").waitFor();
  // Each of the dragon's sides is one stroke, and so is each corner.
  expect(String(await saved(page, "Save plot")).match(/L-?\d/g)).toHaveLength(2 * 1024);
});

test("a file that is too long, cut short or no tape at all is refused in words", async () => {
  const page = await withGpm();
  const choose = (name, buffer) =>
    page.locator("input[type=file]").setInputFiles({ name, buffer, mimeType: "" });
  await choose("vast.raw", Buffer.alloc(5 * 2 ** 20));
  await eventually(() => status(page)).toBe("vast.raw is too long: this page takes files of up to 4 MB");
  await choose("rows.bin", Buffer.from("1 2\n300\n"));
  await eventually(() => status(page)).toMatch(/^rows\.bin:2:1: /);
  await choose("short.scb", readFileSync(path("tapes/gpm.scb")).subarray(0, 2000));
  await eventually(() => status(page)).toContain("is in the reader");
  await press(page, "8181 initial instructions");
  await eventually(() => status(page)).toMatch(/^short\.scb is truncated/);
});
