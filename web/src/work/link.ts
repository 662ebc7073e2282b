// A link that carries a piece of work: `#workbench/1/` and then its JSON, deflated and in base 64.
// The 1 is the version of that form, which every later release must still read.

import { Refusal } from "../engine/engine";
import type { Work } from "../engine/protocol";
import { count } from "../format";
import { MOST_CHARACTERS, workFrom } from "./work";

const VERSION = "1";

/** The most characters that a link carries. Mail and chat programs may allow fewer. */
const LONGEST = 60_000;

const DAMAGED = "This link is damaged or has been cut short, so it has not been opened.";

/** The fragment of a link to this work. */
export async function fragmentOf(work: Work): Promise<string> {
  const json = new Blob([JSON.stringify(work)]);
  const deflated = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const binary = Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join("");
  const packed = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (packed.length > LONGEST || json.size > MOST_CHARACTERS) {
    throw new Refusal(
      `This program is too long for a link, which holds ${count(LONGEST)} characters. Save it as a file.`,
    );
  }
  return `#workbench/${VERSION}/${packed}`;
}

/** The work in a link, given what follows `#workbench/`. */
export async function workOf([version, packed = ""]: string[]): Promise<Work> {
  if (version !== VERSION) {
    throw new Refusal(
      /^\d+$/.test(version ?? "") ? "This link was made by a later version of the page." : DAMAGED,
    );
  }
  if (packed.length > LONGEST) {
    throw new Refusal(`This link is too long: it may carry at most ${count(LONGEST)} characters.`);
  }
  let work: Work | undefined;
  try {
    const binary = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
    work = workFrom(JSON.parse(await inflate(Uint8Array.from(binary, (byte) => byte.charCodeAt(0)))));
  } catch (error) {
    if (error instanceof Refusal) throw error;
  }
  if (!work) throw new Refusal(DAMAGED);
  return work;
}

/** Gives up as soon as the text is too long, since a short link can stand for a vast one. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let text = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    text += decoder.decode(piece.value, { stream: true });
    if (text.length > MOST_CHARACTERS) {
      await reader.cancel();
      throw new Refusal(`This link is too long: its program has over ${count(MOST_CHARACTERS)} characters.`);
    }
  }
  return text;
}
