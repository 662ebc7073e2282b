// A program in each of its forms, side by side, and what each pass cost the 903.

import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Translation, Work } from "../engine/protocol";
import { useAnswer } from "../engine/use-answer";
import { count, duration, sentence, written } from "../format";
import type { Site } from "../site";
import { exampleWork } from "../work/examples";
import { Column, type Pointer } from "./translator-column";

/** The draft in each language that is translated, with the one on the workbench first; then the examples. */
function choices({ drafts }: Site): [string, Work][] {
  const languages = [...new Set([drafts.language, ...drafts.languages])].filter(
    ({ translated }) => translated,
  );
  return languages.flatMap((language): [string, Work][] => [
    [`${written(language.name)}: on the workbench`, drafts.draft(language)],
    ...language.examples.map((example): [string, Work] => [
      `${written(language.name)}: ${example.name}`,
      exampleWork(language, example),
    ]),
  ]);
}

function Passes({ translation }: { translation: Translation }): VNode {
  const { passes, words, tapeRows } = translation;
  const total = passes.reduce((sum, pass) => sum + pass.loadingSeconds + pass.runningSeconds, 0);
  const longest = Math.max(...passes.map((pass) => pass.loadingSeconds + pass.runningSeconds));
  return (
    <ol class="passes" aria-label="Time on the 903">
      {passes.map((pass) => (
        <li key={pass.title}>
          <h2>{sentence(pass.title)}</h2>
          <b>{duration(pass.runningSeconds)}</b> <span>after {duration(pass.loadingSeconds)} to load</span>
          <div class="bar" aria-hidden="true">
            <i class="loading" style={{ width: `${(100 * pass.loadingSeconds) / longest}%` }} />
            <i style={{ width: `${(100 * pass.runningSeconds) / longest}%` }} />
          </div>
          <p>
            {count(pass.rowsRead)} rows read, {count(pass.rowsPunched)} punched
          </p>
        </li>
      ))}
      <li class="total">
        <h2>In all, on the 903</h2>
        <b>{duration(total)}</b>
        <p>
          {count(words)} words with the run-time system, on {count(tapeRows)} rows
        </p>
      </li>
    </ol>
  );
}

function Columns({ translation }: { translation: Translation }): VNode {
  const [pointer, point] = useState<Pointer>();
  // To begin with, light the first statement that became several words.
  useEffect(() => {
    const words = translation.columns.at(-1)?.lines.map((line) => line.statements[0]) ?? [];
    const first = words.find(
      (statement, at) => at > 0 && statement !== words[0] && statement === words[at + 2],
    );
    if (first !== undefined) point({ column: "", statements: new Set([first]) });
  }, [translation]);
  return (
    <div class="columns" data-count={translation.columns.length}>
      {translation.columns.map(({ title, lines }) => (
        <Column key={title} title={title} lines={lines} pointer={pointer} point={point} />
      ))}
    </div>
  );
}

export function Translator({ site }: { site: Site }): VNode {
  const programs = useMemo(() => choices(site), [site]);
  const [chosen, choose] = useState(0);
  const request = useMemo(
    () => ({ ask: "translate", work: programs[chosen]?.[1] ?? site.drafts.current.value }) as const,
    [site, programs, chosen],
  );
  const engine = site.engines.slow;
  const { value, refusal, isCurrent } = useAnswer(engine, request);
  useEffect(() => () => engine.abandon("stopped"), [engine]);

  return (
    <>
      <div class="introduction">
        <h1>The translator, made visible</h1>
        <p>
          The 903 turns LOWL into its own instructions by expanding macros. Point at any line, or use the
          arrow keys, to light what it came from and what it became. A load is put off until its value is
          wanted, so some statements become nothing.
        </p>
      </div>
      <div class="toolbar">
        <label class="field">
          <span>Program</span>
          <select value={String(chosen)} onChange={(event) => choose(Number(event.currentTarget.value))}>
            {programs.map(([name], index) => (
              <option key={name} value={String(index)}>
                {name}
              </option>
            ))}
          </select>
        </label>
        {!isCurrent && (
          <>
            <output>The 903 is translating…</output>
            <button type="button" onClick={() => engine.abandon("Stopped.")}>
              Stop
            </button>
          </>
        )}
      </div>
      {isCurrent && refusal && <output class="status fault listing">{refusal.message}</output>}
      {isCurrent && value && (
        <>
          <Passes translation={value} />
          <Columns translation={value} />
        </>
      )}
    </>
  );
}
