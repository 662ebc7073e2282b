// The heading, and the choice of view, which is the first part of the address's fragment.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { sentence } from "./format";
import { ThemeSwitch } from "./parts/theme-switch";
import type { Site } from "./site";
import { Exhibit } from "./views/exhibit";
import { MachineRoom } from "./views/machine-room";
import { Translator } from "./views/translator";
import { Transput } from "./views/transput";
import { Workbench } from "./views/workbench";

const VIEWS = ["machine", "workbench", "translator", "transput", "exhibit"] as const;

function route(): { view: (typeof VIEWS)[number]; rest: string[] } {
  const [first, ...rest] = location.hash.slice(1).split("/");
  return { view: VIEWS.find((view) => view === first) ?? "machine", rest };
}

export function Page({ site }: { site: Site }): VNode {
  const [{ view, rest }, setRoute] = useState(route);
  useEffect(() => {
    const follow = (): void => setRoute(route());
    follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  useEffect(() => {
    document.title = `${sentence(view)} · Elliott 903`;
  }, [view]);

  if (view === "exhibit") return <Exhibit site={site} isLocked={rest[0] === "locked"} />;
  return (
    <>
      <header class="masthead">
        <p class="wordmark">
          Elliott <b>903</b>
        </p>
        <nav aria-label="Views">
          {VIEWS.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === view ? "page" : undefined}>
              {sentence(name)}
            </a>
          ))}
        </nav>
        <ThemeSwitch />
      </header>
      <main class={`view ${view}-view`}>
        {view === "machine" && <MachineRoom site={site} />}
        {view === "workbench" && <Workbench site={site} link={rest} />}
        {view === "translator" && <Translator site={site} />}
        {view === "transput" && <Transput site={site} />}
      </main>
      <footer class="credit">
        Christopher Strachey invented the GPM. Peter Brown designed LOWL, ML/I and ALGEBRA. Harold Thimbleby
        brought them to the 903 in 1976. The programs here are written anew, and the emulator follows the work
        of Andrew Herbert and Terry Froggatt. Nothing that you type leaves your browser.
      </footer>
    </>
  );
}
