// The registers, a lamp to a bit, and the machine's clock.

import type { VNode } from "preact";
import type { Machine } from "../engine/machine";
import { count, duration } from "../format";

/** The bits of a word, from the highest. */
export const BITS = Array.from({ length: 18 }, (_, index) => 17 - index);

function Register(props: { letter: string; name: string; bits: number; shown: string }): VNode {
  return (
    <div class="register" role="img" aria-label={`${props.name}: ${props.shown}`}>
      <span class="register-name">
        <b>{props.letter}</b> <span>{props.name}</span>
      </span>
      <span class="bits">
        {BITS.map((bit) => (
          <i key={bit} class={(props.bits >> bit) & 1 ? "lamp lit" : "lamp"} />
        ))}
      </span>
      <span class="register-value">{props.shown}</span>
    </div>
  );
}

export function Lamps({ machine }: { machine: Machine }): VNode {
  const { a, q, b, s, word, order } = machine.frame.value.lamps;
  const octal = (bits: number): string => `&${bits.toString(8).padStart(6, "0")}`;
  return (
    <div class="lamps">
      <Register letter="A" name="Accumulator" bits={a} shown={octal(a)} />
      <Register letter="Q" name="Auxiliary" bits={q} shown={octal(q)} />
      <Register letter="B" name="Modifier" bits={b} shown={octal(b)} />
      <Register letter="S" name="Sequence" bits={s} shown={String(s)} />
      <Register letter="I" name="Instruction" bits={word} shown={order} />
    </div>
  );
}

export function Nameplate({ machine }: { machine: Machine }): VNode {
  const { state, seconds, instructions, store } = machine.frame.value;
  const pilot = (name: string, isLit: boolean): VNode => (
    <span class={`pilot ${name.toLowerCase()}`}>
      <i class={isLit ? "lamp lit" : "lamp"} /> {name}
    </span>
  );
  return (
    <div class="nameplate">
      {pilot("Run", state === "running")}
      {pilot("Wait", state.startsWith("waiting"))}
      {pilot("Stop", state === "stopped" || state === "paused")}
      <span class="meter">
        <span>{store} store</span>
        <span>{count(instructions)} instructions</span>
        <span>{duration(seconds)}</span>
      </span>
    </div>
  );
}
