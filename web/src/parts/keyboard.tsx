// The teleprinter's keyboard. A line is held, and can be edited, until Enter is pressed.

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Machine } from "../engine/machine";

const HALT_CODE = "<! Halt !>";
const LONGEST_LINE = 1000;

export function Keyboard(props: {
  machine: Machine;
  hasHaltKey?: boolean;
  children?: ComponentChildren;
}): VNode {
  const [line, setLine] = useState("");
  const send = async (ending: string): Promise<void> => {
    setLine("");
    const wasTyped = await props.machine.operate({ do: "type", text: line + ending });
    if (!wasTyped) setLine((since) => line + since);
  };
  return (
    <form
      class="keyboard"
      onSubmit={(event) => {
        event.preventDefault();
        void send("\n");
      }}
    >
      <input
        type="text"
        aria-label="Type at the teleprinter"
        placeholder="Type here"
        value={line}
        maxLength={LONGEST_LINE}
        autocomplete="off"
        autocapitalize="characters"
        spellcheck={false}
        onInput={(event) => setLine(event.currentTarget.value)}
      />
      <button type="submit">Enter</button>
      {props.hasHaltKey && (
        <button type="button" title="The code that ends a program's input" onClick={() => send(HALT_CODE)}>
          Halt code
        </button>
      )}
      {props.children}
    </form>
  );
}
