// What comes of running the work.

import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Machine } from "../engine/machine";
import { count, duration } from "../format";
import { AlbumSheet } from "../parts/album";
import { SaveButton } from "../parts/files";
import { Keyboard } from "../parts/keyboard";
import { Picture, Printout, Sheet } from "../parts/sheets";
import { SpeedChoice, Status } from "../parts/status";

function Cost({ machine }: { machine: Machine }): VNode | null {
  const { seconds, instructions } = machine.frame.value;
  if (instructions === 0) return null;
  return (
    <p class="cost">
      <b>{duration(seconds)}</b> on the 903, loading included · <span>{count(instructions)}</span>{" "}
      instructions
    </p>
  );
}

export function WorkbenchResults({ machine, onRun }: { machine: Machine; onRun(): void }): VNode {
  const state = useComputed(() => machine.frame.value.state).value;
  const isFilter = useComputed(() => machine.frame.value.filter).value;
  const hasPunched = useComputed(() => machine.punched.value !== "").value;
  const hasPrinted = useComputed(() => machine.paper.value !== "").value;
  const plot = machine.plot.value;
  const album = machine.album.value;
  const converses = isFilter ? state === "waitingForKeyboard" : state !== "stopped";
  const showsPunched = hasPunched || (isFilter && !hasPrinted);
  return (
    <div class="results">
      <div class="toolbar">
        <button type="button" class="primary" title="Ctrl-Enter" onClick={onRun}>
          Run
        </button>
        <button type="button" onClick={() => machine.stop()}>
          Stop
        </button>
        {state === "paused" && (
          <button type="button" onClick={() => machine.operate({ do: "restart" })}>
            Carry on
          </button>
        )}
        <span class="actions">
          <SpeedChoice machine={machine} />
        </span>
      </div>
      <Status machine={machine} whenIdle="Press Run, or Ctrl-Enter in the editor." />
      {album && <AlbumSheet album={album} />}
      {showsPunched && (
        <Sheet
          title="What the punched tape says"
          kind="transcript"
          actions={<SaveButton machine={machine} output="text" />}
        >
          <Printout text={machine.punched} label="The punched text" />
        </Sheet>
      )}
      {plot !== "" && (
        <Sheet title="Plotter" kind="picture" actions={<SaveButton machine={machine} output="plot" />}>
          <Picture svg={plot} label="What the plotter has drawn" />
        </Sheet>
      )}
      {(hasPrinted || state === "waitingForKeyboard" || !(showsPunched || plot !== "" || album)) && (
        <Sheet title="Teleprinter" kind="roll" actions={<SaveButton machine={machine} output="paper" />}>
          <Printout text={machine.paper} label="The teleprinter's paper" />
          {converses && (
            <Keyboard machine={machine}>
              <button
                type="button"
                title="Make the program leave what it is doing"
                onClick={() => machine.operate({ do: "breakIn" })}
              >
                Break in
              </button>
            </Keyboard>
          )}
        </Sheet>
      )}
      <Cost machine={machine} />
    </div>
  );
}
