// A text that can be edited, with its faults underlined.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Mark } from "../engine/protocol";
import { colouring } from "./colouring";

interface Props {
  label: string;
  language: string;
  text: string;
  marks: Mark[];
  /** A mark to move the cursor to, whenever it is a new object. */
  visited?: Mark;
  onEdit(text: string): void;
  onRun(): void;
}

/** The engine counts characters, where the editor counts UTF-16 units. */
function extent(document: Text, { line, columns }: Mark): { from: number; to: number } {
  const { from, to, text } = document.line(Math.min(Math.max(line, 1), document.lines));
  const characters = Array.from(text);
  const offset = (column: number): number => from + characters.slice(0, column).join("").length;
  if (!columns) return { from: to - text.trimStart().length, to };
  return { from: offset(columns.start), to: offset(Math.max(columns.end, columns.start + 1)) };
}

export function Editor(props: Props): VNode {
  const { label, language, text, marks, visited } = props;
  const frame = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const run = (): boolean => {
      latest.current.onRun();
      return true;
    };
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      colouring(language),
      // Tab is left to move the focus, so that the keyboard is never trapped here.
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      EditorState.tabSize.of(8),
      EditorView.contentAttributes.of({ "aria-label": label }),
      // The workbench opens a dropped file, after looking at its size.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged && !state.doc.eq(state.toText(latest.current.text)))
          latest.current.onEdit(state.doc.toString());
      }),
    ];
    const editor = new EditorView({
      doc: latest.current.text,
      extensions,
      parent: frame.current ?? undefined,
    });
    view.current = editor;
    return () => editor.destroy();
  }, [label, language]);

  useLayoutEffect(() => {
    const state = view.current?.state;
    if (state && !state.doc.eq(state.toText(text))) {
      const changes = { from: 0, to: state.doc.length, insert: text };
      view.current?.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
    }
  }, [text]);

  useLayoutEffect(() => {
    const state = view.current?.state;
    if (!state) return;
    const underline = (mark: Mark): Diagnostic => ({
      ...extent(state.doc, mark),
      severity: mark.isWarning ? "warning" : "error",
      message: mark.message,
    });
    view.current?.dispatch(setDiagnostics(state, marks.map(underline)));
  }, [marks]);

  useLayoutEffect(() => {
    if (!visited || !view.current) return;
    view.current.dispatch({
      selection: { anchor: extent(view.current.state.doc, visited).from },
      scrollIntoView: true,
    });
    view.current.focus();
  }, [visited]);

  return <div class="editor" ref={frame} />;
}
