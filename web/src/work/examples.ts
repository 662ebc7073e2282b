// The engine's examples, and before them those in web/examples. There `x.input` is what any example `x` reads.

import type { Catalogue, Example, Language, Work } from "../engine/protocol";

const FOLDER = "../../examples/";
const FILES = import.meta.glob<string>("../../examples/*", { query: "?raw", import: "default", eager: true });

export function withOwnExamples(catalogue: Catalogue): Catalogue {
  const own = ({ extension }: Language): Example[] =>
    Object.entries(FILES)
      .filter(([path]) => path.endsWith(`.${extension}`))
      .map(([path, text]) => ({ name: path.slice(FOLDER.length), text, input: "" }));
  const withInput = (example: Example): Example => ({
    ...example,
    input: FILES[FOLDER + example.name.replace(/[^.]+$/, "input")] ?? example.input,
  });
  const languages = catalogue.languages.map((language) => ({
    ...language,
    examples: [...own(language), ...language.examples].map(withInput),
  }));
  return { ...catalogue, languages };
}

/** An example as a piece of work: by default the first, or a blank page if there is none. */
export function exampleWork(language: Language, example = language.examples[0]): Work {
  return { language: language.name, text: example?.text ?? "", input: example?.input ?? "" };
}
