// Colours for the editor. They help the eye and decide nothing: the engine alone reads the languages.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

type Kind = "comment" | "string" | "keyword" | "labelName" | "number" | "operator";

/** The first pattern that matches colours the text. */
type Patterns = [Kind, RegExp][];

const NUMBER: [Kind, RegExp] = ["number", /^\d+\b/];

const NUMBERED_LINES: Patterns = [
  ["comment", /^REM\b.*/i],
  ["string", /^"[^"]*"?/],
  [
    "keyword",
    /^(AND|ASK|AT|CALL|DO|ELSE|FOR|GOSUB|GOTO|IF|IMAGE|IN|LET|OR|PRINT|RUN|STOP|SUB|THEN|TO|WHILE)\b/i,
  ],
  NUMBER,
];

const PATTERNS = new Map<string, Patterns>([
  ["gpm", [["keyword", /^[$§]\w*/], ["labelName", /^[?~]\w/], ["operator", /^[<>;]/], NUMBER]],
  [
    "ml1",
    [
      ["keyword", /^(MC[A-Z]+|AS|WITHS?|OPT|OR|ALL)\b/],
      ["labelName", /^%\w+\./],
      ["operator", /^[<>]/],
      NUMBER,
    ],
  ],
  ["algebra", [["keyword", /^(OPERATOR|UNARY|BINARY|TABLE|TRY)\b/i], NUMBER]],
  [
    "ambitg",
    [
      ["comment", /^\* .*/],
      ["keyword", /^-[a-z]+-/],
      ["labelName", /^[\w-]+[!?]/],
      ["string", /^"[^"]*"/],
    ],
  ],
  ["scan", NUMBERED_LINES],
  ["unravel", NUMBERED_LINES],
  ["lowl", [["comment", /^NB\s.*/], ["string", /^'[^']*'?/], ["labelName", /^\[\w+\]/], NUMBER]],
  [
    "sir",
    [
      ["comment", /^\([^)]*\)?/],
      ["labelName", /^\[[^\]]*\]/],
      ["number", /^[+\-&]\d+/],
      ["keyword", /^\/?\d+(?= )/],
    ],
  ],
  ["aleph", [["comment", /^\$.*/], ["string", /^"[^"]*"?/], ["keyword", /^'[a-z ]+'/i], NUMBER]],
]);

const STYLE = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.string, color: "var(--code-string)" },
  { tag: tags.keyword, color: "var(--code-keyword)" },
  { tag: tags.labelName, color: "var(--code-label)" },
  { tag: tags.number, color: "var(--code-string)" },
  { tag: tags.operator, color: "var(--code-label)" },
]);

export function colouring(language: string): Extension {
  const patterns = PATTERNS.get(language.replace(/-.*|\d{4}$/, "")) ?? [];
  const tokens = StreamLanguage.define({
    token(stream) {
      const found = patterns.find(([, pattern]) => stream.match(pattern));
      if (!found && !stream.match(/^\w+/)) stream.next();
      return found?.[0] ?? null;
    },
  });
  return [tokens, syntaxHighlighting(STYLE)];
}
