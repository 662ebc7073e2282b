// Holds one engine, away from the page's own thread.

import { Engine, initSync } from "../../generated/engine.js";
import type { Reply, Request, ToWorker } from "./protocol";

let engine: Engine | undefined;

function answer(request: Request, bytes: Uint8Array): Reply {
  try {
    engine ??= new Engine();
    const reply: Reply = JSON.parse(engine.answer(JSON.stringify(request), bytes));
    return request.ask === "save" && "value" in reply ? { value: engine.takeFile() } : reply;
  } catch (error) {
    return { crash: String(error) };
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if ("module" in data) initSync({ module: data.module });
  else self.postMessage(answer(data.request, data.bytes ?? new Uint8Array()));
};
