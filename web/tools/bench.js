// How fast the page runs the 903 flat out: from pressing Run on the workbench until it shows that the program has
// stopped. That takes in the worker, its messages, loading the tape and drawing the page.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launch, WEB } from "../test/browser.js";

const RUNS = 7;

const read = (name) => readFileSync(join(WEB, "../tests/cases", name), "utf8");

const WORKLOADS = {
  gpm: read("gpm/big-fibonacci.in").replace("$FIB,19;", "$FIB,22;"),
  ml1: read("ml1/big-throughput.in"),
};

/** In the page: presses Run, and gives millions of instructions a second. */
async function timeRun() {
  const status = document.querySelector(".results .status");
  const began = performance.now();
  await new Promise((resolve) => {
    const observer = new MutationObserver(
      () => status.dataset.state === "stopped" && resolve(observer.disconnect()),
    );
    observer.observe(status, { attributeFilter: ["data-state"] });
    document.querySelector(".results .primary").click();
  });
  const milliseconds = performance.now() - began;
  if (status.matches(".fault")) throw new Error(status.textContent);
  const instructions = Number(document.querySelector(".cost span").textContent.replace(/\D/g, ""));
  return { instructions, speed: instructions / milliseconds / 1000 };
}

const site = await launch();
const devtools = await site.browser.newBrowserCDPSession();

/** The time used so far by the process that has the page and its workers. Other work on the host disturbs it less. */
async function processorSeconds() {
  const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === "renderer").reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

for (const [language, text] of Object.entries(WORKLOADS)) {
  const page = await site.open("#workbench");
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: `bench.${language}`, buffer: Buffer.from(text), mimeType: "" });
  await page.getByLabel("Example").getByText("Your own").waitFor({ state: "attached" });
  // The first run is left out, since the browser optimizes the module during it.
  const { instructions } = await page.evaluate(timeRun);
  const [speeds, before] = [[], await processorSeconds()];
  while (speeds.length < RUNS) speeds.push((await page.evaluate(timeRun)).speed);
  const byProcessor = (RUNS * instructions) / ((await processorSeconds()) - before) / 1e6;
  const sorted = speeds.sort((a, b) => a - b).map(Math.round);
  console.log(
    `${language}: ${instructions} instructions; millions a second: median ${sorted[RUNS >> 1]}` +
      ` (${sorted[0]} to ${sorted.at(-1)}) by the clock, ${Math.round(byProcessor)} by processor time`,
  );
  await page.context().close();
}
await site.close();
