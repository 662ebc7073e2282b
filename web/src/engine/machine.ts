// A 903 in a worker, and what the page knows of it.

import { batch, signal } from "@preact/signals";
import { Engine, Refusal } from "./engine";
import type { Album, Control, Frame, Mark, Output, Work } from "./protocol";

/** The most characters of paper or punched text that are shown. A download has all of it. */
export const MOST_SHOWN = 100_000;

/** The largest file that may be put in the reader: some thirty reels. */
const MOST_FILE_BYTES = 4 * 2 ** 20;

/** The pause between frames at a set speed, and the least time between pictures of the plot. */
const FRAME_MS = 16;
const PLOT_MS = 120;

/** A plot with more strokes than this is drawn only when the machine stops. */
const MOST_LIVE_STROKES = 20_000;

/** One with more than this would hold the page up, so a notice stands in for it. */
const MOST_STROKES = 300_000;
const TOO_DETAILED = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 40">
<text x="200" y="24" text-anchor="middle" font-family="sans-serif">Too many lines to show here. Save the plot.</text></svg>`;

const MOST_MARKS = 200;

const NO_TAPE = { position: 0, length: 0, first: 0, rows: [] };

const SWITCHED_OFF: Frame = {
  fresh: true,
  state: "stopped",
  loading: false,
  message: "",
  failed: false,
  program: "",
  filter: false,
  entries: [],
  lamps: { a: 0, q: 0, b: 0, s: 0, word: 0, order: "0 0", level: 1 },
  store: "8K",
  seconds: 0,
  instructions: 0,
  reader: NO_TAPE,
  punch: NO_TAPE,
  strokes: 0,
  steps: 0,
  printed: "",
  punched: "",
  marks: [],
};

export class Machine {
  readonly frame = signal(SWITCHED_OFF);
  readonly paper = signal("");
  /** The text on the punched tape. */
  readonly punched = signal("");
  readonly marks = signal<Mark[]>([]);
  /** What the plotter has drawn, as SVG. */
  readonly plot = signal("");
  /** The pictures of an AMBIT/G program, which are drawn when it comes to rest. */
  readonly album = signal<Album | undefined>(undefined);
  /** Why the last control had no effect. */
  readonly refusal = signal<Refusal | undefined>(undefined);
  /** Whether a program is being made ready to run. */
  readonly building = signal(false);
  /** One of {@link speeds}, and whether a tape is loaded faster than that. */
  readonly speed;
  readonly hurries = signal(true);

  readonly #engine: Engine;
  #isAdvancing = false;
  #plotted = { strokes: 0, at: 0 };
  /** Counts the runs that have been asked for, so that an abandoned one can tell that it is. */
  #runs = 0;

  constructor(
    module: WebAssembly.Module,
    readonly speeds: string[],
    speed: string,
  ) {
    this.#engine = new Engine(module);
    this.speed = signal(speed);
  }

  /** Works a control, and says whether it had its effect. */
  async operate(control: Control, bytes?: Uint8Array): Promise<boolean> {
    const run = this.#runs;
    if (control.do !== "advance" && control.do !== "speed") this.refusal.value = undefined;
    try {
      this.#show(await this.#engine.ask({ ask: "operate", control }, bytes));
      return true;
    } catch (error) {
      if (run === this.#runs) this.refusal.value = Refusal.of(error);
      if (control.do === "advance" && run === this.#runs) this.#show(SWITCHED_OFF);
      return false;
    }
  }

  setSpeed(speed = this.speed.value, hurry = this.hurries.value): void {
    this.speed.value = speed;
    this.hurries.value = hurry;
    void this.operate({ do: "speed", rank: this.speeds.indexOf(speed), hurry });
  }

  /** Builds the work if need be, and sees it through on a new machine. */
  async run(work: Work): Promise<void> {
    if (this.building.value) this.switchOff();
    const run = ++this.#runs;
    this.building.value = true;
    this.setSpeed();
    const began = await this.operate({ do: "run", work });
    if (run !== this.#runs) return;
    const refusal = this.refusal.value;
    // What an earlier run left must not pass for the result of this one.
    if (!began) this.switchOff();
    this.refusal.value = refusal;
    this.building.value = false;
  }

  load(tape: string): void {
    this.setSpeed();
    void this.operate({ do: "load", tape });
  }

  async mount(file: File): Promise<void> {
    try {
      if (file.size > MOST_FILE_BYTES) {
        throw new Refusal(
          `${file.name} is too long: this page takes files of up to ${MOST_FILE_BYTES / 2 ** 20} MB`,
        );
      }
      const bytes = new Uint8Array(await file.arrayBuffer());
      this.setSpeed();
      await this.operate({ do: "mount", name: file.name }, bytes);
    } catch (error) {
      this.refusal.value = Refusal.of(error);
    }
  }

  /** STOP. A build does not look up from its work, so it is ended with its worker. */
  stop(): void {
    if (this.building.value) this.switchOff("stopped before the program was built");
    else void this.operate({ do: "stop" });
  }

  /** Leaves an empty machine, whatever was going on. */
  switchOff(message = ""): void {
    this.#runs++;
    this.#engine.abandon("switched off");
    this.building.value = false;
    this.refusal.value = undefined;
    this.#show({ ...SWITCHED_OFF, message });
  }

  file(output: Output): Promise<Uint8Array<ArrayBuffer>> {
    return this.#engine.ask({ ask: "save", output });
  }

  #show(frame: Frame): void {
    const extended = (text: string, more: string): string =>
      ((frame.fresh ? "" : text) + more).slice(-MOST_SHOWN);
    const hasComeToRest = this.frame.value.state === "running" && frame.state !== "running";
    batch(() => {
      this.frame.value = frame;
      this.paper.value = extended(this.paper.value, frame.printed);
      this.punched.value = extended(this.punched.value, frame.punched);
      if (frame.fresh) [this.marks.value, this.plot.value, this.album.value] = [[], "", undefined];
      if (frame.marks.length > 0)
        this.marks.value = this.marks.value.concat(frame.marks).slice(0, MOST_MARKS);
    });
    this.#drawPlot(frame);
    if (hasComeToRest && frame.steps > 0) this.#drawAlbum();
    void this.#keepAdvancing();
  }

  /** The machine moves only when it is asked to, so it can never get ahead of the page. */
  async #keepAdvancing(): Promise<void> {
    if (this.#isAdvancing) return;
    this.#isAdvancing = true;
    while (this.frame.value.state === "running") {
      const isFlatOut = this.speed.value === this.speeds.at(-1);
      if (!isFlatOut) await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
      if (this.frame.value.state === "running") await this.operate({ do: "advance" });
    }
    this.#isAdvancing = false;
  }

  #drawPlot({ strokes, state }: Frame): void {
    const isDue = performance.now() > this.#plotted.at + PLOT_MS && strokes < MOST_LIVE_STROKES;
    const isNew = strokes !== this.#plotted.strokes;
    if (strokes === 0 || (state === "running" && !(isDue && isNew))) return;
    this.#plotted = { strokes, at: performance.now() };
    if (strokes > MOST_STROKES) this.plot.value = TOO_DETAILED;
    else
      this.#whenDrawn(this.file("plot"), (bytes) => {
        this.plot.value = new TextDecoder().decode(bytes);
      });
  }

  #drawAlbum(): void {
    this.#whenDrawn(this.#engine.ask({ ask: "album" }), (album) => {
      this.album.value = album;
    });
  }

  /** Answers come in order, so a picture is always of the machine that the last frame showed. */
  #whenDrawn<T>(drawing: Promise<T>, show: (drawn: T) => void): void {
    // Only a machine that has been switched off refuses, and that has no pictures.
    drawing.then(show, () => {});
  }
}
