// Paper tape as it passes the reader's lamp or the punch's pins, drawn to scale.

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Machine } from "../engine/machine";
import type { Strip } from "../engine/protocol";
import { count } from "../format";

type Device = "reader" | "punch";

// The tape is an inch wide, and holes are a tenth of an inch apart both ways. These are in tenths.
const WIDTH = 10;
const HOLE = 0.36;
const SPROCKET = 0.22;
/** The sprocket holes run between tracks 3 and 4. */
const SPROCKET_LINE = 4;

const COLOURS: Record<Device, string> = { reader: "#ecd9a0", punch: "#eab4a6" };

/** How far across the picture each device stands. The style sheet puts its head there. */
const HEAD: Record<Device, number> = { reader: 0.5, punch: 0.86 };

function draw(canvas: HTMLCanvasElement, device: Device, strip: Strip): void {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen || canvas.height === 0 || (device === "reader" && strip.length === 0)) return;
  const pitch = canvas.height / WIDTH;
  const head = (canvas.width * HEAD[device]) / pitch;
  // From here on, x is the position of a row on the tape. The row last dealt with is at the head.
  pen.scale(pitch, pitch);
  pen.translate(head - strip.position + 1, 0);

  // The tape is torn off to a point. Behind the punch it is still whole, and has no sprocket holes.
  const end = device === "punch" ? strip.position + canvas.width / pitch : strip.length + 1;
  const [left, right] = [Math.max(-2, strip.first - 2), Math.min(end, strip.position + canvas.width / pitch)];
  pen.fillStyle = COLOURS[device];
  pen.beginPath();
  pen.moveTo(left - 4, WIDTH / 2);
  for (const [x, y] of [
    [left, 0],
    [right + 4, 0],
    [right, WIDTH / 2],
    [right + 4, WIDTH],
    [left, WIDTH],
  ] as const) {
    pen.lineTo(x, y);
  }
  pen.fill();

  pen.globalCompositeOperation = "destination-out";
  pen.beginPath();
  const hole = (x: number, y: number, radius: number): void => {
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  };
  strip.rows.forEach((row, index) => {
    const x = strip.first + index;
    hole(x, SPROCKET_LINE, SPROCKET);
    for (let track = 1; track <= 8; track++) {
      if ((row >> (track - 1)) & 1) hole(x, track < SPROCKET_LINE ? track : track + 1, HOLE);
    }
  });
  pen.fill();
}

function Track({ machine, device }: { machine: Machine; device: Device }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    let drawn = "";
    const redraw = (): void => draw(element, device, machine.frame.peek()[device]);
    const resizes = new ResizeObserver(redraw);
    resizes.observe(element);
    const unsubscribe = machine.frame.subscribe((frame) => {
      const strip = JSON.stringify(frame[device]);
      if (strip !== drawn) redraw();
      drawn = strip;
    });
    return () => {
      resizes.disconnect();
      unsubscribe();
    };
  }, [machine, device]);
  return (
    <div class={`track ${device}`} style={{ "--head": `${HEAD[device] * 100}%` }}>
      <canvas ref={canvas} role="img" aria-label={`The tape in the ${device}`} />
    </div>
  );
}

function Tally({ machine, device }: { machine: Machine; device: Device }): VNode {
  const { position, length } = machine.frame.value[device];
  if (device === "punch") return <span class="tally">{count(position)} rows</span>;
  return <span class="tally">{length === 0 ? "no tape" : `row ${count(position)} of ${count(length)}`}</span>;
}

export function TapeUnit(props: { machine: Machine; device: Device; children?: ComponentChildren }): VNode {
  const { machine, device } = props;
  const title = device === "reader" ? "Reader" : "Punch";
  return (
    <section class="tape-unit" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <Tally machine={machine} device={device} />
        <span class="actions">{props.children}</span>
      </header>
      <Track machine={machine} device={device} />
    </section>
  );
}
