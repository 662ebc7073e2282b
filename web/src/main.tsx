import { render } from "preact";
import { Refusal } from "./engine/engine";
import { Page } from "./page";
import { openSite } from "./site";
import "./styles/index.css";

// A browser would otherwise leave the page to show a file that is dropped in the wrong place.
for (const name of ["dragover", "drop"] as const) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}

const root = document.getElementById("page") ?? document.body;
openSite().then(
  (site) => {
    root.replaceChildren();
    render(<Page site={site} />, root);
  },
  (error: unknown) => {
    root.textContent = `The 903 could not be switched on in this browser: ${Refusal.of(error).message}`;
  },
);
