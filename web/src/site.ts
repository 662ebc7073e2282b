// What the views share. It outlives them, so that leaving a view and coming back loses nothing.

import { compile, Engine } from "./engine/engine";
import { Machine } from "./engine/machine";
import type { Catalogue } from "./engine/protocol";
import { Drafts } from "./work/drafts";
import { withOwnExamples } from "./work/examples";

export const TRUE_SPEED = "true speed";
export const FLAT_OUT = "flat out";

export interface Site {
  catalogue: Catalogue;
  drafts: Drafts;
  machines: Record<"panel" | "workbench" | "exhibit", Machine>;
  /** For quick questions, and for translations, which may be slow. */
  engines: Record<"quick" | "slow", Engine>;
}

export async function openSite(): Promise<Site> {
  const module = await compile();
  const engines = { quick: new Engine(module), slow: new Engine(module) };
  const catalogue = withOwnExamples(await engines.quick.ask({ ask: "catalogue" }));
  const [first, ...others] = catalogue.languages;
  if (!first) throw new Error("the engine has no languages");
  const machine = (speed: string): Machine => new Machine(module, catalogue.speeds, speed);
  return {
    catalogue,
    drafts: new Drafts([first, ...others]),
    machines: { panel: machine(TRUE_SPEED), workbench: machine(FLAT_OUT), exhibit: machine(TRUE_SPEED) },
    engines,
  };
}
