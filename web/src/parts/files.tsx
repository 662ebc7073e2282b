// Buttons that bring a file in and take one away.

import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Refusal } from "../engine/engine";
import type { Machine } from "../engine/machine";
import type { Output } from "../engine/protocol";

const FILE_NAMES: Record<Output, string> = {
  tape: "punched.raw",
  text: "punched.txt",
  paper: "teleprinter.txt",
  plot: "plot.svg",
};

/** How long the browser is given to begin a download. */
const DOWNLOAD_MS = 60_000;

export function download(name: string, contents: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}

export function SaveButton({ machine, output }: { machine: Machine; output: Output }): VNode {
  const isEmpty = useComputed(() => {
    if (output === "plot") return machine.plot.value === "";
    return output === "paper" ? machine.paper.value === "" : machine.frame.value.punch.length === 0;
  });
  const save = (): void => {
    machine.file(output).then(
      (bytes) => download(FILE_NAMES[output], bytes),
      (error: unknown) => {
        machine.refusal.value = Refusal.of(error);
      },
    );
  };
  return (
    <button type="button" class="small" disabled={isEmpty.value} onClick={save}>
      Save {output}
    </button>
  );
}

export function OpenButton(props: { label: string; class?: string; onFile(file: File): void }): VNode {
  const chooser = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={props.class} onClick={() => chooser.current?.click()}>
        {props.label}
      </button>
      <input
        ref={chooser}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) props.onFile(file);
          currentTarget.value = "";
        }}
      />
    </>
  );
}
