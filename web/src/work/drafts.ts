// The visitor's work, which is kept in the browser: a draft in each language, and those that were replaced.

import { signal } from "@preact/signals";
import type { Language, Work } from "../engine/protocol";
import { exampleWork } from "./examples";
import { workFrom } from "./work";

// Each draft has a key of its own, so that two tabs with different languages do not disturb each other.
// The 1 is the version of this arrangement, which every later release must still read.
const KEY = "elliott903/1/";

/** How many replaced drafts are kept. */
const MOST_EARLIER = 20;

function stored(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(KEY + key) ?? "null");
  } catch {
    return null;
  }
}

export class Drafts {
  readonly current;
  /** Work of the visitor's own that an example, a file or a link has replaced, latest first. */
  readonly earlier;
  /** Whether the browser refused to keep the last change. */
  readonly isUnsaved = signal(false);
  readonly #drafts = new Map<string, Work>();

  constructor(readonly languages: [Language, ...Language[]]) {
    const earlier = stored("earlier");
    this.earlier = signal((Array.isArray(earlier) ? earlier : []).flatMap((work) => workFrom(work) ?? []));
    this.current = signal(this.draft(this.find(stored("language")) ?? languages[0]));
  }

  find(name: unknown): Language | undefined {
    return this.languages.find((language) => language.name === name);
  }

  get language(): Language {
    return this.find(this.current.value.language) ?? this.languages[0];
  }

  draft(language: Language): Work {
    const draft = this.#drafts.get(language.name) ?? workFrom(stored(`draft/${language.name}`));
    return draft?.language === language.name ? draft : exampleWork(language);
  }

  edit(work: Work): void {
    this.current.value = work;
    this.#drafts.set(work.language, work);
    this.#keep({ language: work.language, [`draft/${work.language}`]: work });
  }

  /** Puts other work in place of the draft in its language, which is kept among the earlier ones. */
  replace(language: Language, work: Work): void {
    const old = this.draft(language);
    const isOld = ({ text, input }: { text: string; input: string }): boolean =>
      text === old.text && input === old.input;
    const isWorthKeeping = old.text.trim() !== "" && ![work, ...language.examples].some(isOld);
    if (isWorthKeeping) {
      const others = this.earlier.value.filter((other) => !isOld(other));
      this.earlier.value = [old, ...others].slice(0, MOST_EARLIER);
    }
    this.edit(work);
    if (isWorthKeeping) this.#keep({ earlier: this.earlier.value });
  }

  #keep(values: Record<string, unknown>): void {
    try {
      for (const [key, value] of Object.entries(values))
        localStorage.setItem(KEY + key, JSON.stringify(value));
      this.isUnsaved.value = false;
    } catch {
      this.isUnsaved.value = true;
    }
  }
}
