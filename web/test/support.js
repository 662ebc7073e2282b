// What a visitor does, and the project's cases.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launch, WEB } from "./browser.js";

export const path = (name) => join(WEB, "..", name);
export const read = (name) => readFileSync(path(name), "utf8");

/** The cases in a folder of tests/cases that have a file of each of these extensions, as their texts. */
export function cases(folder, ...extensions) {
  const files = readdirSync(path(`tests/cases/${folder}`));
  const names = [...new Set(files.map((file) => file.replace(/\.\w+$/, "")))];
  const whole = names.filter((name) =>
    extensions.every((extension) => files.includes(`${name}.${extension}`)),
  );
  expect(whole.length).toBeGreaterThan(0);
  return whole.map((name) => [
    name,
    ...extensions.map((extension) => read(`tests/cases/${folder}/${name}.${extension}`)),
  ]);
}

/** Every `step`th item. The command's own tests run all the cases, through the same engine. */
export const sample = (items, step) => items.filter((_, index) => index % step === 0);

/** Gives a test file its browser. Each test fails if its page has an error, or makes a request once it has loaded. */
export function useSite() {
  let site;
  const [pages, wrongs] = [[], []];
  beforeAll(async () => {
    site = await launch();
  });
  afterEach(async () => {
    for (const page of pages.splice(0)) await page.context().close();
    expect(wrongs.splice(0)).toEqual([]);
  });
  afterAll(() => site?.close());
  return async (fragment, options) => {
    const page = await site.open(fragment, {
      ...options,
      async before(page) {
        let hasLoaded = false;
        page.on("load", () => {
          hasLoaded = true;
        });
        page.context().on("request", (request) => {
          if (request.isNavigationRequest()) hasLoaded = false;
          if (hasLoaded && !/^(blob|data):/.test(request.url()))
            wrongs.push(`a request for ${request.url()}`);
        });
        page.on("pageerror", (error) => wrongs.push(error.message));
        page.on("console", (message) => message.type() === "error" && wrongs.push(message.text()));
        await options?.before?.(page);
      },
    });
    pages.push(page);
    return page;
  };
}

/** Waits for what `get` gives to meet the expectation that follows. */
export const eventually = (get) => expect.poll(get, { timeout: 45_000, interval: 30 });

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const press = (page, name) => button(page, name).click();
export const status = (page) => page.locator("output.status").textContent();
export const paper = (page) => page.getByLabel("The teleprinter's paper").textContent();
export const punched = (page) => page.getByLabel("The punched text").textContent();
export const editor = (page, label = "The program") => page.getByRole("textbox", { name: label });
export const edited = async (page) => (await editor(page).locator(".cm-line").allTextContents()).join("\n");

/** Waits until the machine has stopped or is waiting. */
export const settle = (page) =>
  page.locator("output[data-state]:not([data-state=running], [data-state=building])").waitFor();

export async function type(page, line) {
  await page.getByLabel("Type at the teleprinter").fill(line);
  await page.keyboard.press("Enter");
}

/** Pastes a text over the whole of an editor's. */
export async function write(page, text, label) {
  await editor(page, label).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await editor(page, label).evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** Runs a text on the workbench until it stops or waits. */
export async function run(page, text) {
  await write(page, text);
  await page.keyboard.press("ControlOrMeta+Enter");
  await settle(page);
}

/** The bytes that a button downloads. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await download.path());
}

/** Drops a file on the element that `selector` finds. */
export async function drop(page, selector, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(bytes)]],
  );
  await page.locator(selector).dispatchEvent("drop", { dataTransfer });
}
