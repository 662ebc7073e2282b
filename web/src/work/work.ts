// Reading a piece of work from outside, which may hold anything.

import type { Work } from "../engine/protocol";

/** The most characters in the two texts together. */
export const MOST_CHARACTERS = 1_000_000;

export const STORES = ["8K", "16K", "24K", "32K", "40K", "48K", "56K", "64K"];

/** The work that a value stands for, with nothing else that it may carry. */
export function workFrom(value: unknown): Work | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const { language, text, input = "", store } = value as Record<string, unknown>;
  if (typeof language !== "string" || typeof text !== "string" || typeof input !== "string") return undefined;
  if (store === undefined) return { language, text, input };
  return typeof store === "string" && STORES.includes(store) ? { language, text, input, store } : undefined;
}
