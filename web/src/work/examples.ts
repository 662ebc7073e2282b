// The engine's examples, and before them those in web/examples. There `x.input` is what `x.lowl` reads.

import type { Catalogue, Example, Language, Work } from "../engine/protocol";

const FILES = import.meta.glob<string>("../../examples/*", { query: "?raw", import: "default", eager: true });

export function withOwnExamples(catalogue: Catalogue): Catalogue {
  const own = ({ extension }: Language): Example[] =>
    Object.entries(FILES)
      .filter(([path]) => path.endsWith(`.${extension}`))
      .map(([path, text]) => ({
        name: path.slice(path.lastIndexOf("/") + 1),
        text,
        input: FILES[path.replace(/\w+$/, "input")] ?? "",
      }));
  const languages = catalogue.languages.map((language) => ({
    ...language,
    examples: [...own(language), ...language.examples],
  }));
  return { ...catalogue, languages };
}

/** An example as a piece of work: by default the first, or a blank page if there is none. */
export function exampleWork(language: Language, example = language.examples[0]): Work {
  return { language: language.name, text: example?.text ?? "", input: example?.input ?? "" };
}
