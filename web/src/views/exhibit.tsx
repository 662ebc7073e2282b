// The machine on a museum's screen. It has no files, and whatever a visitor does, it goes back to its demonstration.

import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Machine } from "../engine/machine";
import { Keyboard } from "../parts/keyboard";
import { Lamps, Nameplate } from "../parts/lamps";
import { Picture, Printout, Sheet } from "../parts/sheets";
import { Status } from "../parts/status";
import { TapeUnit } from "../parts/tape";
import type { Site } from "../site";
import { exampleWork } from "../work/examples";
import { SCENES, type Scene, WHILE_LOADING } from "./exhibit-scenes";

/** How long a finished scene stays, how long any scene may last, and how long after a touch nobody is there. */
const LINGER_MS = 12_000;
const LONGEST_SCENE_MS = 120_000;
const VISIT_MS = 60_000;
const TICK_MS = 500;

/** Calls `next` when the scene has had its time. While somebody is using the exhibit, it has not. */
function useDemonstration(machine: Machine, showing: object, next: () => void): boolean {
  const touched = useRef(Number.NEGATIVE_INFINITY);
  const [isVisited, setVisited] = useState(false);
  useEffect(() => {
    const touch = (event: Event): void => {
      // A key that is stuck down is not a visitor.
      if (!(event instanceof KeyboardEvent && event.repeat)) touched.current = performance.now();
    };
    const events = ["pointerdown", "keydown"];
    for (const name of events) addEventListener(name, touch);
    return () => {
      for (const name of events) removeEventListener(name, touch);
    };
  }, []);
  // The clock starts again with each showing, and only then.
  useEffect(() => {
    const began = performance.now();
    let lastBusy = began;
    const timer = setInterval(() => {
      const now = performance.now();
      if (machine.frame.value.state === "running") lastBusy = now;
      const hasVisitor = now < touched.current + VISIT_MS;
      setVisited(hasVisitor);
      if (!hasVisitor && (now > lastBusy + LINGER_MS || now > began + LONGEST_SCENE_MS)) next();
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [showing]);
  return isVisited;
}

function Caption({ machine, scene }: { machine: Machine; scene: Scene }): VNode {
  const [hasEnded, setEnded] = useState(false);
  const phase = useComputed(() => {
    const { state, loading, instructions } = machine.frame.value;
    if (machine.building.value || loading || instructions === 0) return "loading";
    return state === "running" ? "running" : "ended";
  }).value;
  useEffect(() => setEnded((had) => phase === "ended" || (had && phase === "running")), [phase]);
  const words = phase === "loading" ? WHILE_LOADING : hasEnded ? scene.afterwards : scene.whileRunning;
  return (
    <div class="caption" aria-live="polite">
      <h1>{scene.heading}</h1>
      <p>{words}</p>
    </div>
  );
}

function Outputs({ machine, scene }: { machine: Machine; scene: Scene }): VNode {
  const isFilter = useComputed(() => machine.frame.value.filter).value;
  const takesTyping = scene.suggestions.length > 0;
  const plot = machine.plot.value;
  if (plot !== "") {
    return (
      <Sheet title="Plotter" kind="picture">
        <Picture svg={plot} label="What the plotter has drawn" />
      </Sheet>
    );
  }
  return (
    <>
      {isFilter && (
        <Sheet title="What the punched tape says" kind="transcript">
          <Printout text={machine.punched} label="The punched text" />
        </Sheet>
      )}
      {(takesTyping || !isFilter) && (
        <Sheet title="Teleprinter" kind="roll">
          <Printout text={machine.paper} label="The teleprinter's paper" />
          <div class="suggestions">
            {scene.suggestions.map((line) => (
              <button
                type="button"
                key={line}
                onClick={() => machine.operate({ do: "type", text: `${line}\n` })}
              >
                {line}
              </button>
            ))}
          </div>
          {takesTyping && <Keyboard machine={machine} />}
        </Sheet>
      )}
    </>
  );
}

export function Exhibit({ site, isLocked }: { site: Site; isLocked: boolean }): VNode | null {
  const machine = site.machines.exhibit;
  // A new object for each showing, so that choosing the present scene starts it again.
  const [showing, show] = useState({ index: 0, count: 0 });
  const go = (index: number): void => show({ index, count: showing.count + 1 });
  const scene = SCENES[showing.index];
  const isVisited = useDemonstration(machine, showing, () => go((showing.index + 1) % SCENES.length));

  useEffect(() => {
    const scene = SCENES[showing.index];
    const language = site.drafts.find(scene?.language);
    if (!scene || !language) return;
    machine.speed.value = scene.speed;
    void machine.run(
      exampleWork(
        language,
        language.examples.find(({ name }) => name === scene.example),
      ),
    );
    // Each scene has a new worker, so nothing builds up over a long day.
    return () => machine.switchOff();
  }, [site, machine, showing]);

  if (!scene) return null;
  return (
    <main class="exhibit" onContextMenu={(event) => isLocked && event.preventDefault()}>
      <header>
        <div class="plaque">
          <p class="wordmark">
            Elliott <b>903</b>
          </p>
          <p>Borehamwood, 1965</p>
        </div>
        <Caption key={showing.count} machine={machine} scene={scene} />
      </header>
      <div class="room">
        <div class="cabinet">
          <Nameplate machine={machine} />
          <Lamps machine={machine} />
          <Status machine={machine} />
          <TapeUnit machine={machine} device="reader" />
          <TapeUnit machine={machine} device="punch" />
        </div>
        <div class="desk">
          <Outputs key={showing.count} machine={machine} scene={scene} />
        </div>
      </div>
      <nav aria-label="Scenes">
        {SCENES.map(({ name }, index) => (
          <button type="button" key={name} aria-pressed={index === showing.index} onClick={() => go(index)}>
            {name}
          </button>
        ))}
        <p>
          {isVisited
            ? "It is yours. The demonstration resumes when you leave."
            : "Touch anything to take over."}
        </p>
        {!isLocked && <a href="#machine">Leave the exhibit</a>}
      </nav>
    </main>
  );
}
