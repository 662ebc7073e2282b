// What the machine is doing, in words, and how fast it does it.

import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Machine } from "../engine/machine";
import { sentence, written } from "../format";

function words(machine: Machine, whenIdle: string): string {
  const { state, loading, message, program, entries } = machine.frame.value;
  const name = entries.length > 0 ? written(program) : "The program";
  if (machine.refusal.value) return machine.refusal.value.message;
  if (machine.building.value) return "Getting the program ready…";
  if (state === "running") return loading ? "Loading from paper tape…" : `${name} is running.`;
  if (state === "waitingForKeyboard") return `${name} is waiting for you to type.`;
  return message === "" ? whenIdle : message;
}

export function Status({ machine, whenIdle = "" }: { machine: Machine; whenIdle?: string }): VNode {
  const text = useComputed(() => words(machine, whenIdle)).value;
  const isFault = useComputed(() => machine.refusal.value !== undefined || machine.frame.value.failed).value;
  const state = useComputed(() => (machine.building.value ? "building" : machine.frame.value.state)).value;
  const classes = ["status", isFault && "fault", text.includes("\n") && "listing"];
  return (
    <output class={classes.filter(Boolean).join(" ")} data-state={state}>
      {text}
    </output>
  );
}

export function SpeedChoice({ machine }: { machine: Machine }): VNode {
  return (
    <label class="field">
      <span>Speed</span>
      <select value={machine.speed.value} onChange={(event) => machine.setSpeed(event.currentTarget.value)}>
        {machine.speeds.map((speed) => (
          <option key={speed} value={speed}>
            {sentence(speed)}
          </option>
        ))}
      </select>
    </label>
  );
}
