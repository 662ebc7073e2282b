// The experiment of keeping the reader and the punch going at once.

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Interval, Measurement, Setting } from "../engine/protocol";
import { useAnswer } from "../engine/use-answer";
import { count, percent } from "../format";
import type { Site } from "../site";

/** The devices of a standard 903, with the lines and the queue of Thimbleby's report. */
const STANDARD: Setting = { line: 60, queue: 128, readerMs: 4, punchMs: 9 };

const SLIDERS: { key: keyof Setting; name: string; unit: string; min: number; max: number; step: number }[] =
  [
    { key: "line", name: "Line length", unit: "rows", min: 4, max: 200, step: 1 },
    { key: "queue", name: "Queue size", unit: "rows", min: 2, max: 256, step: 1 },
    { key: "readerMs", name: "Reader", unit: "ms a row", min: 1, max: 20, step: 0.5 },
    { key: "punchMs", name: "Punch", unit: "ms a row", min: 1, max: 20, step: 0.5 },
  ];

const STRATEGIES = new Map([
  ["unbuffered", ["No queue", "Read a line, then punch it. Each device waits for the other."]],
  ["input", ["Input queue", "Read ahead while punching. This is the report's choice."]],
  ["output", ["Output queue", "Keep rows back, and punch them while reading."]],
  ["both", ["Both queues", "A queue on each side."]],
]);

function Lane(props: { name: string; span: number; use?: number; parts: [string, Interval[]][] }): VNode {
  const outline = (intervals: Interval[]): string =>
    intervals.map(([from, until]) => `M${from} 0H${until}V1H${from}z`).join("");
  return (
    <div class="lane">
      <span>{props.name}</span>
      <svg
        viewBox={`0 0 ${props.span} 1`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`${props.name}: a timeline`}
      >
        {props.parts.map(([kind, intervals]) => (
          <path key={kind} class={kind} d={outline(intervals)} />
        ))}
      </svg>
      <span class="use">{props.use !== undefined && `${percent(props.use)} busy`}</span>
    </div>
  );
}

function Run({ run }: { run: Measurement }): VNode {
  const [name = run.strategy, about] = STRATEGIES.get(run.strategy) ?? [];
  const { span_ms: span, reader, punch, held_by_reader, held_by_punch } = run.timeline;
  return (
    <section class="card run" aria-label={name}>
      <div class="verdict">
        <h2>{name}</h2>
        <p>{about}</p>
      </div>
      <div class="lanes">
        <Lane name="Reader" span={span} use={run.reader_use} parts={[["reader", reader]]} />
        <Lane name="Punch" span={span} use={run.punch_use} parts={[["punch", punch]]} />
        <Lane
          name="Held up"
          span={span}
          parts={[
            ["reader held", held_by_reader],
            ["punch held", held_by_punch],
          ]}
        />
      </div>
      <div class="figures">
        <b class="measured">{(run.measured_ms / 1000).toFixed(2)} s</b>
        {run.strategy !== "unbuffered" && (
          <span class={run.saved < 0 ? "saved lost" : "saved"}>
            {percent(Math.abs(run.saved), 1)} {run.saved < 0 ? "slower" : "saved"}
          </span>
        )}
        <span class="predicted">formula {(run.predicted_ms / 1000).toFixed(2)} s</span>
      </div>
    </section>
  );
}

export function Transput({ site }: { site: Site }): VNode {
  const [setting, setSetting] = useState(STANDARD);
  const request = useMemo(() => ({ ask: "transput", setting }) as const, [setting]);
  const { value: runs, refusal, isCurrent } = useAnswer(site.engines.quick, request);
  return (
    <>
      <div class="introduction">
        <h1>Keeping two tapes moving at once</h1>
        <p>
          The 903 cannot ask whether a device is ready: if it asks for a row too soon, it is held up. In 1976
          Harold Thimbleby found that a queue saves about 30%. Move a slider, and the 903 copies a hundred
          lines again, in each of four ways.
        </p>
      </div>
      <div class="sliders">
        {SLIDERS.map(({ key, name, unit, ...range }) => (
          <label key={key}>
            <span>{name}</span>
            <span class="reading">
              <b>{setting[key]}</b> {unit}
            </span>
            <input
              type="range"
              aria-label={name}
              aria-valuetext={`${setting[key]} ${unit}`}
              {...range}
              value={setting[key]}
              onInput={({ currentTarget: { valueAsNumber } }) =>
                setSetting((old) => ({ ...old, [key]: valueAsNumber }))
              }
            />
          </label>
        ))}
        <button type="button" onClick={() => setSetting(STANDARD)}>
          As in 1976
        </button>
      </div>
      {refusal && <output class="status fault">{refusal.message}</output>}
      <div class="runs" aria-busy={!isCurrent}>
        {runs?.map((run) => (
          <Run key={run.strategy} run={run} />
        ))}
      </div>
      {runs?.[0] && (
        <p class="footnote">
          Each timeline shows {count(runs[0].timeline.span_ms)} ms from the middle of the copy. “Held up” is
          the processor, in the colour of the device that it is waiting for. The formula is the report's. No
          queue can beat {(runs[0].bound_ms / 1000).toFixed(2)} s, the time that the slower device needs.
        </p>
      )}
    </>
  );
}
