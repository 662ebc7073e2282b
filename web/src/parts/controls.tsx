// The control panel's keys and buttons.

import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Machine } from "../engine/machine";
import { BITS } from "./lamps";

/** Where the initial instructions, which load a tape, are entered. */
const INITIAL_INSTRUCTIONS = 8181;
const ADDRESS_BITS = 13;

function Entries({ machine }: { machine: Machine }): VNode {
  // Every frame has a new list, but the buttons change only with the program.
  const program = useComputed(() => machine.frame.value.program).value;
  const loader = {
    address: INITIAL_INSTRUCTIONS,
    name: "initial instructions",
    purpose: "load the tape in the reader",
  };
  return (
    <fieldset class="entries" key={program}>
      <legend>Enter at</legend>
      {[...machine.frame.peek().entries, loader].map(({ address, name, purpose }) => (
        <button
          type="button"
          key={address}
          title={purpose}
          onClick={() => machine.operate({ do: "jump", address })}
        >
          <b>{address}</b> {name}
        </button>
      ))}
    </fieldset>
  );
}

export function Controls({ machine }: { machine: Machine }): VNode {
  const [address, setAddress] = useState(32);
  return (
    <form
      class="controls"
      aria-label="Control panel"
      onSubmit={(event) => {
        event.preventDefault();
        void machine.operate({ do: "jump", address });
      }}
    >
      <div class="register">
        <label class="register-name" for="address">
          <b>N</b> <span>Address</span>
        </label>
        {/* The field beside these keys does the same for a keyboard or a screen reader. */}
        <span class="bits" aria-hidden="true">
          {BITS.map((bit) => (
            <button
              type="button"
              key={bit}
              class={(address >> bit) & 1 ? "key down" : "key"}
              tabIndex={-1}
              disabled={bit >= ADDRESS_BITS}
              title={String(2 ** bit)}
              onClick={() => setAddress(address ^ (1 << bit))}
            />
          ))}
        </span>
        <input
          id="address"
          class="register-value"
          type="number"
          aria-label="Address"
          required
          min={0}
          max={2 ** ADDRESS_BITS - 1}
          value={Number.isNaN(address) ? "" : address}
          onInput={(event) => setAddress(event.currentTarget.valueAsNumber)}
        />
      </div>
      <div class="buttons">
        <button type="submit" class="push go" title="Go to the address on the keys">
          Jump
        </button>
        <button type="button" class="push stop" onClick={() => machine.stop()}>
          Stop
        </button>
        <button
          type="button"
          class="push"
          title="Carry on"
          onClick={() => machine.operate({ do: "restart" })}
        >
          Restart
        </button>
        <button
          type="button"
          class="push"
          title="Obey one instruction"
          onClick={() => machine.operate({ do: "step" })}
        >
          Step
        </button>
        <button
          type="button"
          class="push"
          title="Clear the registers"
          onClick={() => machine.operate({ do: "reset" })}
        >
          Reset
        </button>
      </div>
      <Entries machine={machine} />
    </form>
  );
}
