// An AMBIT/G program's pictures: its data step by step, its flow chart and its rules.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Album } from "../engine/protocol";
import { download } from "./files";
import { Picture, Sheet } from "./sheets";

/** How long each step is shown while they are being played. */
const STEP_MS = 1200;

function Stepper(props: { album: Album; step: number; go(step: number): void }): VNode {
  const { album, step, go } = props;
  const last = album.steps.length - 1;
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setTimeout(() => (step < last ? go(step + 1) : setPlaying(false)), STEP_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, step, last, go]);
  const play = (): void => {
    if (!isPlaying && step === last) go(0);
    setPlaying(!isPlaying);
  };
  return (
    <div class="keyboard stepper">
      <button type="button" onClick={play}>
        {isPlaying ? "Pause" : "Play"}
      </button>
      <button type="button" onClick={() => go(Math.max(step - 1, 0))}>
        Back
      </button>
      <button type="button" onClick={() => go(Math.min(step + 1, last))}>
        Next
      </button>
      <input
        type="range"
        aria-label="Step"
        min={1}
        max={last + 1}
        value={step + 1}
        onInput={(event) => go(event.currentTarget.valueAsNumber - 1)}
      />
      <span>
        {step + 1} of {album.isCut && "the first "}
        {last + 1}
      </span>
    </div>
  );
}

export function AlbumSheet({ album }: { album: Album }): VNode {
  const [wanted, go] = useState(0);
  const [chosen, choose] = useState("");
  const [isEnlarged, setEnlarged] = useState(false);
  const step = Math.min(wanted, album.steps.length - 1);
  const diagram = album.diagrams.find(({ name }) => name === chosen);
  const svg = diagram?.svg ?? album.steps[step] ?? "";
  const actions = (
    <>
      <select
        aria-label="Picture"
        value={diagram?.name ?? ""}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        <option value="">the data, step by step</option>
        {album.diagrams.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <button type="button" class="small" onClick={() => setEnlarged(!isEnlarged)}>
        {isEnlarged ? "Fit" : "Full size"}
      </button>
      <button type="button" class="small" onClick={() => download("picture.svg", svg)}>
        Save picture
      </button>
    </>
  );
  return (
    <Sheet title="Pictures" kind="album" actions={actions}>
      <Picture svg={svg} label={diagram?.name ?? `The data after step ${step + 1}`} isEnlarged={isEnlarged} />
      {!diagram && <Stepper album={album} step={step} go={go} />}
    </Sheet>
  );
}
