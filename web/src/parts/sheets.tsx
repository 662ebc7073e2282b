// Paper: the teleprinter's roll, the text of the punched tape, and pictures.

import type { ReadonlySignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { MOST_SHOWN } from "../engine/machine";
import { count } from "../format";

interface SheetProps {
  title: string;
  kind: "roll" | "transcript" | "picture" | "album";
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Sheet({ title, kind, actions, children }: SheetProps): VNode {
  return (
    <section class={`sheet ${kind}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <span class="actions">{actions}</span>
      </header>
      {children}
    </section>
  );
}

/** Text that grows at its end, and stays wound to there unless the visitor has wound it back. */
export function Printout(props: { text: ReadonlySignal<string>; label: string; whenBlank?: string }): VNode {
  const text = props.text.value;
  const paper = useRef<HTMLPreElement>(null);
  const follows = useRef(true);
  useLayoutEffect(() => {
    if (text === "") follows.current = true;
    if (follows.current) paper.current?.scrollTo(0, paper.current.scrollHeight);
  }, [text]);
  const wound = ({
    currentTarget: { scrollTop, scrollHeight, clientHeight },
  }: {
    currentTarget: HTMLElement;
  }): void => {
    follows.current = scrollTop + clientHeight > scrollHeight - 40;
  };
  return (
    <>
      {text.length >= MOST_SHOWN && (
        <p class="cut">Only the last {count(MOST_SHOWN)} characters are shown.</p>
      )}
      <pre
        ref={paper}
        role="log"
        aria-live="off"
        aria-label={props.label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        data-blank={props.whenBlank}
        onScroll={wound}
      >
        {text}
      </pre>
    </>
  );
}

/** SVG shown as an image, in which no script or link can work. */
export function Picture(props: { svg: string; label: string; isEnlarged?: boolean }): VNode {
  const { svg, label, isEnlarged } = props;
  const source = useMemo(() => `data:image/svg+xml,${encodeURIComponent(svg)}`, [svg]);
  return (
    <div class={isEnlarged ? "drawing enlarged" : "drawing"} tabIndex={isEnlarged ? 0 : undefined}>
      <img src={source} alt={label} />
    </div>
  );
}
