import type { VNode } from "preact";
import { useState } from "preact/hooks";

const KEY = "elliott903/1/theme";

function chosen(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

// Until the visitor chooses, the page follows their system.
document.documentElement.dataset.theme = chosen() ?? "";

export function ThemeSwitch(): VNode {
  const [isDark, setDark] = useState(() => {
    const theme = document.documentElement.dataset.theme;
    return theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  });
  const turn = (): void => {
    const theme = isDark ? "light" : "dark";
    document.documentElement.dataset.theme = theme;
    setDark(!isDark);
    try {
      localStorage.setItem(KEY, theme);
    } catch {
      // The choice then lasts only as long as the page.
    }
  };
  return (
    <button
      type="button"
      class="theme"
      aria-pressed={isDark}
      aria-label="Dark colours"
      title="Light or dark"
      onClick={turn}
    >
      <svg viewBox="0 0 20 20" aria-hidden="true">
        <circle cx="10" cy="10" r="7" fill="none" stroke="currentColor" stroke-width="1.5" />
        <path d="M10 3a7 7 0 0 1 0 14z" fill="currentColor" />
      </svg>
    </button>
  );
}
