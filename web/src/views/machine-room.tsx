// The whole machine, to be watched or worked by hand.

import type { VNode } from "preact";
import { written } from "../format";
import { Controls } from "../parts/controls";
import { OpenButton, SaveButton } from "../parts/files";
import { Keyboard } from "../parts/keyboard";
import { Lamps, Nameplate } from "../parts/lamps";
import { Picture, Printout, Sheet } from "../parts/sheets";
import { SpeedChoice, Status } from "../parts/status";
import { TapeUnit } from "../parts/tape";
import type { Site } from "../site";
import { exampleWork } from "../work/examples";

function Programs({ site }: { site: Site }): VNode {
  const { languages, tapes } = site.catalogue;
  const machine = site.machines.panel;
  const choose = (choice: string): void => {
    const [action, name = ""] = choice.split(" ");
    const language = site.drafts.find(name);
    if (action === "load") machine.load(name);
    else if (language) void machine.run(exampleWork(language));
  };
  return (
    <form
      class="toolbar"
      onSubmit={(event) => {
        event.preventDefault();
        choose(String(new FormData(event.currentTarget).get("program")));
      }}
    >
      <button type="button" class="primary" onClick={() => choose("run gpm")}>
        Run the GPM
      </button>
      <span class="joined">
        <label class="field">
          <span>Or</span>
          <select name="program" aria-label="Another program">
            <optgroup label="Run an example">
              {languages
                .filter(({ name, examples }) => name !== "gpm" && examples.length > 0)
                .map(({ name }) => (
                  <option key={name} value={`run ${name}`}>
                    {written(name)}
                  </option>
                ))}
            </optgroup>
            <optgroup label="Only load its tape">
              {tapes.map(({ name, title }) => (
                <option key={name} value={`load ${name}`} title={title}>
                  Load {written(name)}
                </option>
              ))}
            </optgroup>
          </select>
        </label>
        <button type="submit">Go</button>
      </span>
      <SpeedChoice machine={machine} />
      <label class="check" title="At true speed the GPM's own tape takes over twenty seconds">
        <input
          type="checkbox"
          checked={machine.hurries.value}
          onChange={(event) => machine.setSpeed(undefined, event.currentTarget.checked)}
        />
        Hurry the loading
      </label>
    </form>
  );
}

export function MachineRoom({ site }: { site: Site }): VNode {
  const machine = site.machines.panel;
  const dropped = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (file) void machine.mount(file);
  };
  return (
    <>
      <div class="introduction">
        <h1>A computer of 1965, with its paper tape</h1>
        <p>
          The Elliott 903 had 8,192 words of store and was the size of a desk. This one obeys every
          instruction, and takes as long over it as the original did.
        </p>
      </div>
      <Programs site={site} />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the reader has a button that does the same */}
      <div class="room" onDrop={dropped}>
        <div class="cabinet">
          <Nameplate machine={machine} />
          <Lamps machine={machine} />
          <Controls machine={machine} />
          <Status
            machine={machine}
            whenIdle="The store is empty. Run the GPM, or drop a tape of your own here."
          />
          <TapeUnit machine={machine} device="reader">
            <OpenButton label="Open a tape" class="small" onFile={(file) => machine.mount(file)} />
            <button type="button" class="small" onClick={() => machine.operate({ do: "rewind" })}>
              Rewind
            </button>
          </TapeUnit>
          <TapeUnit machine={machine} device="punch">
            <SaveButton machine={machine} output="tape" />
          </TapeUnit>
        </div>
        <div class="desk">
          <Sheet title="Teleprinter" kind="roll" actions={<SaveButton machine={machine} output="paper" />}>
            <Printout text={machine.paper} label="The teleprinter's paper" />
            <Keyboard machine={machine} hasHaltKey />
          </Sheet>
          {machine.plot.value !== "" && (
            <Sheet title="Plotter" kind="picture" actions={<SaveButton machine={machine} output="plot" />}>
              <Picture svg={machine.plot.value} label="What the plotter has drawn" />
            </Sheet>
          )}
          {(machine.plot.value === "" || machine.punched.value !== "") && (
            <Sheet
              title="What the punched tape says"
              kind="transcript"
              actions={<SaveButton machine={machine} output="text" />}
            >
              <Printout
                text={machine.punched}
                label="The punched text"
                whenBlank="Nothing has been punched yet."
              />
            </Sheet>
          )}
        </div>
      </div>
    </>
  );
}
