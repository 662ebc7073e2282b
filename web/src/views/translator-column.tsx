// One form of a program. Only the lines in sight are in the page, since there may be many thousands.

import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Line } from "../engine/protocol";

/** The height of a line, in pixels. */
const LINE = 21;
/** As many lines as the tallest column shows, with some to spare. */
const DRAWN = 90;

const MOVES = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
  ["PageDown", 20],
  ["PageUp", -20],
  ["End", Number.POSITIVE_INFINITY],
  ["Home", Number.NEGATIVE_INFINITY],
]);

/** What is being pointed at. */
export interface Pointer {
  column: string;
  statements: Set<number>;
  /** How far below the top of its column the line is, so that the others can be brought level with it. */
  height?: number;
}

interface Props {
  title: string;
  lines: Line[];
  pointer: Pointer | undefined;
  point(pointer: Pointer): void;
}

export function Column({ title, lines, pointer, point }: Props): VNode {
  const id = useId();
  const window = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const [cursor, setCursor] = useState(-1);
  const isLit = (line: Line): boolean =>
    line.statements.some((statement) => pointer?.statements.has(statement));
  const firstLit = lines.findIndex(isLit);
  const isLeading = pointer?.column === title;

  useLayoutEffect(() => {
    const element = window.current;
    if (!element || !pointer || isLeading || firstLit < 0) return;
    const span =
      (lines.findLastIndex((line) => line.statements.some((s) => pointer.statements.has(s))) - firstLit + 1) *
      LINE;
    const room = element.clientHeight - span;
    element.scrollTop = firstLit * LINE - Math.max(0, Math.min(pointer.height ?? room / 2, room));
    setTop(element.scrollTop);
    setCursor(firstLit);
  }, [lines, pointer, isLeading, firstLit]);

  const pointAt = (index: number): void => {
    const statements = lines[index]?.statements ?? [];
    if (statements.length === 0) return;
    setCursor(index);
    point({
      column: title,
      statements: new Set(statements),
      height: index * LINE - (window.current?.scrollTop ?? 0),
    });
  };

  const pressed = (event: KeyboardEvent): void => {
    const [move, element] = [MOVES.get(event.key), window.current];
    if (move === undefined || !element) return;
    event.preventDefault();
    const stops = lines.flatMap((line, index) => (line.statements.length > 0 ? [index] : []));
    const index = stops[Math.min(Math.max(stops.indexOf(cursor) + move, 0), stops.length - 1)];
    if (index === undefined) return;
    element.scrollTop = Math.min(
      Math.max(element.scrollTop, (index + 2) * LINE - element.clientHeight),
      (index - 1) * LINE,
    );
    pointAt(index);
  };

  const hovered = ({ clientY }: PointerEvent): void => {
    const element = window.current;
    if (!element) return;
    const index = Math.floor((clientY - element.getBoundingClientRect().top + element.scrollTop) / LINE);
    if (index !== cursor || !isLeading) pointAt(index);
  };

  const first = Math.max(0, Math.floor(top / LINE) - 10);
  return (
    <section class="card column">
      <header>
        <h2>{title}</h2>
        {pointer && firstLit < 0 && <span class="tally">nothing here</span>}
      </header>
      <div
        ref={window}
        class="lines"
        role="listbox"
        aria-label={title}
        aria-multiselectable
        aria-activedescendant={cursor >= 0 ? `${id}-${cursor}` : undefined}
        tabIndex={0}
        onScroll={(event) => setTop(event.currentTarget.scrollTop)}
        onKeyDown={pressed}
        onPointerMove={hovered}
        onPointerDown={hovered}
      >
        <div
          style={{
            height: `${lines.length * LINE}px`,
            paddingTop: `${first * LINE}px`,
            lineHeight: `${LINE}px`,
          }}
        >
          {lines.slice(first, first + DRAWN).map((line, offset) => (
            // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and names its active line
            <div
              key={first + offset}
              id={`${id}-${first + offset}`}
              role="option"
              aria-selected={isLit(line)}
              class={line.statements.length === 0 ? "line aside" : "line"}
            >
              <span class="number">{line.number}</span>
              <span class="text">{line.text}</span>
            </div>
          ))}
        </div>
      </div>
    </section>
  );
}
