// The page's side of a worker.

import packed from "virtual:packed-engine";
import { decompress } from "lzma1";
import type { Answers, Mark, Reply, Request } from "./protocol";
import EngineWorker from "./worker?worker&inline";

/** Why something was not done, in words for the visitor. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly marks: Mark[] = [],
  ) {
    super(message);
  }

  static of(error: unknown): Refusal {
    if (error instanceof Refusal) return error;
    return new Refusal(error instanceof Error ? error.message : String(error));
  }
}

/** Compiles the WebAssembly, which every worker then shares. */
export async function compile(): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return WebAssembly.compile(new Uint8Array(decompress(bytes)));
}

/** A worker that is started when it is first needed, and answers requests in the order of asking. */
export class Engine {
  #worker: Worker | undefined;
  #waiting: { resolve(value: unknown): void; reject(refusal: Refusal): void }[] = [];

  constructor(private readonly module: WebAssembly.Module) {}

  ask<R extends Request>(request: R, bytes?: Uint8Array): Promise<Answers[R["ask"]]> {
    this.#worker ??= this.#start();
    this.#worker.postMessage({ request, bytes });
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve: resolve as (value: unknown) => void, reject });
    });
  }

  /** Ends the worker whatever it is doing, and refuses all that has been asked. The next request gets a new one. */
  abandon(reason: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(new Refusal(reason));
  }

  #start(): Worker {
    const worker = new EngineWorker();
    const crashed = (cause: string): void => this.abandon(`the engine failed, and has been reset: ${cause}`);
    worker.onerror = (event) => crashed(event.message);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return;
      if ("crash" in data) crashed(data.crash);
      else if ("value" in data) this.#waiting.shift()?.resolve(data.value);
      else this.#waiting.shift()?.reject(new Refusal(data.refusal.message, data.refusal.marks));
    };
    worker.postMessage({ module: this.module });
    return worker;
  }
}
