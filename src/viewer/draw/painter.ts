// Draws when the state changes, and only then: a quick frame while it moves, and the full one and its figures at rest.
import { InputError } from "../../errors.ts";
import type { Step } from "../../gltf/source.ts";
import type { Clock } from "../../study/timing/clock.ts";
import type { Size } from "../../views/views.ts";
import type { Showing } from "../input/pilot.ts";
import { Last } from "../last.ts";
import type { Library } from "../scene/library.ts";
import type { World } from "../scene/world.ts";
import { FIELDS, keyOf } from "../state/fields.ts";
import { CAMERA_FIELDS, type Field, type State, type Store } from "../state/state.ts";
import { Easel } from "./easel.ts";
import { drawHalves, type Half, type Job, showsTruth } from "./frames.ts";
import type { LiveStage, Sighting } from "./live_stage.ts";
import { Pacer } from "./pacer.ts";
import { timeAtRest } from "./readings.ts";

export type Status = "drawing" | "moving" | "timing" | "scoring" | "resting";

/** The page, as the painter sees it. */
export interface Audience {
  /** The full size of the picture, in pixels. */
  sizeFor(state: State): Size;
  /** Whether the user is in the middle of a move. */
  isHeld(): boolean;
  step: Step;
  status(status: Status): void;
  present(halves: readonly Half[], moving: boolean): void;
  /** The halves' readings have grown. */
  figures(halves: readonly Half[]): void;
  /** `recovered` says that the last state that could be drawn is back. */
  refuse(error: InputError, recovered: boolean): void;
}

/** A view has come to rest when it has not changed for this long. */
const REST_MS = 250;

const DRAWN_FIELDS = FIELDS.filter((field) => field !== "wipeAt" && field !== "draft");
const MOVING_FIELDS: readonly Field[] = [...CAMERA_FIELDS, "sun", "time"];
const STILL_FIELDS = DRAWN_FIELDS.filter((field) => !MOVING_FIELDS.includes(field));

const keyWith = (state: State, fields: readonly Field[], size: Size): string =>
  JSON.stringify([keyOf(state, fields), state.a, state.wipe === "b" && state.b, size]);

export class Painter {
  /** Undefined until the first picture. */
  showing?: Showing;
  readonly #full = new Last<Easel>();
  readonly #draft = new Last<Easel>();
  readonly #pacer: Pacer;
  /** The stage that drew what is on screen. */
  #shownStage?: LiveStage;
  #asked?: string;
  #change = new AbortController();
  /** Work that has the GPU to itself, or is waiting for it. */
  #guest?: () => Promise<unknown>;

  constructor(readonly clock: Clock, readonly store: Store, readonly library: Library, readonly page: Audience) {
    this.#pacer = new Pacer(clock.gpu.adapter.software);
    store.watch(() => this.refresh());
  }

  /** Draws again if the picture would differ, or with `surely`. */
  refresh(surely = false): void {
    const { state } = this.store;
    const key = keyWith(state, DRAWN_FIELDS, this.page.sizeFor(state));
    if (key === this.#asked && !surely) return;
    this.#asked = key;
    this.#change.abort();
    if (!this.#guest) this.page.status(this.#isMove(state) ? "moving" : "drawing");
  }

  /** Frees the GPU for `work`, whose times would otherwise include the page's own frames, and then draws again. */
  pausedFor<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#guest = () => work().then(resolve, reject);
      this.#change.abort();
    });
  }

  /** Ends only with an error that the page cannot go on from. */
  async run(): Promise<never> {
    this.refresh();
    for (;;) {
      const { signal } = this.#change = new AbortController();
      const changed = new Promise((resolve) => signal.addEventListener("abort", resolve));
      const { state } = this.store;
      try {
        await this.#paint(state, signal, changed);
        if (!signal.aborted) this.page.status("resting");
      } catch (error) {
        if (error instanceof InputError) this.#recover(error, state);
        else if (!signal.aborted || error !== signal.reason) throw error;
      }
      if (!this.#guest) await changed;
      if (this.#guest) await this.#host(this.#guest);
      else await new Promise(requestAnimationFrame);
    }
  }

  /** What the picture shows at shares of its width and height. */
  async sight(x: number, y: number): Promise<[World, Sighting] | undefined> {
    const { showing } = this;
    const sighting = await this.#shownStage?.sight(x, y);
    return sighting && [showing!.world, sighting];
  }

  async #host(guest: () => Promise<unknown>): Promise<void> {
    this.#draft[Symbol.dispose]();
    this.#full[Symbol.dispose]();
    await guest();
    this.#guest = undefined;
    this.refresh(true);
  }

  #recover(error: InputError, refused: State): void {
    const last = this.showing?.state;
    const recovered = last !== undefined && last !== refused;
    this.page.refuse(error, recovered);
    if (!recovered) return;
    this.store.replace(last);
    this.refresh(true);
  }

  #isMove(state: State): boolean {
    const { showing } = this;
    const size = this.page.sizeFor(state);
    return !!showing && keyWith(state, STILL_FIELDS, size) === keyWith(showing.state, STILL_FIELDS, showing.size);
  }

  async #easel(held: Last<Easel>, { scene }: World, size: Size, signal?: AbortSignal): Promise<Easel> {
    const easel = await held.awaited([scene, ...size], async () => {
      if (held === this.#full) await this.page.step(`Sending ${scene.name} to the GPU`);
      return await Easel.open(this.clock.gpu, scene, size);
    });
    easel.stage.signal = signal;
    return easel;
  }

  /** With no `signal`, the picture is finished whatever happens. */
  async #show(state: State, moving: boolean, signal?: AbortSignal): Promise<[Job, Half[]]> {
    const size = this.page.sizeFor(state);
    const world = await this.library.worldFor(state);
    if (world !== this.showing?.world) {
      this.#draft[Symbol.dispose]();
      await this.page.step("Finding the view");
    }
    const view = world.viewOf(state, size);
    const full = await this.#easel(this.#full, world, size, signal);
    const small = moving ? this.#pacer.sizeOf(size, state.draft) : size;
    const easel = small[0] < size[0] ? await this.#easel(this.#draft, world, small, signal) : full;
    const job = { state, view, easel, full, moving };
    const start = performance.now();
    const halves = await drawHalves(this.clock, job);
    if (moving && state.draft === "auto") this.#pacer.took(performance.now() - start);
    this.showing = { world, state, size };
    this.#shownStage = easel.stage;
    this.page.present(halves, moving);
    return [job, halves];
  }

  async #paint(state: State, signal: AbortSignal, changed: Promise<unknown>): Promise<void> {
    const isMove = this.#isMove(state);
    if (!isMove) this.#pacer.reset();
    // The first picture of each state is never called off, or a steady stream of changes would show nothing.
    const drafted = isMove || showsTruth(state);
    if (drafted) await this.#show(state, true);
    if (isMove) await this.#rest(signal, changed);
    if (drafted) signal.throwIfAborted();
    if (!signal.aborted) this.page.status("drawing");
    const [job, halves] = await this.#show(state, false, drafted ? signal : undefined);
    if (!isMove) await this.#rest(signal, changed);
    signal.throwIfAborted();
    job.full.stage.signal = signal;
    await this.#measure(job, halves, signal);
  }

  async #rest(signal: AbortSignal, changed: Promise<unknown>): Promise<void> {
    for (let held = true; held && !signal.aborted; held = this.page.isHeld()) {
      await Promise.race([changed, new Promise((resolve) => setTimeout(resolve, REST_MS))]);
    }
  }

  async #measure({ state, view, full }: Job, halves: Half[], signal: AbortSignal): Promise<void> {
    const measured = halves.flatMap(({ drawn, reading }) => drawn && reading ? [{ ...drawn, reading }] : []);
    if (measured.length === 0) return;
    this.page.status("timing");
    for (const { renderer, reading } of measured) reading.times = await timeAtRest(this.clock, renderer, view);
    signal.throwIfAborted();
    this.page.figures(halves);
    if (state.noScore) return;
    this.page.status("scoring");
    for (const { side, visibility, lit, reading } of measured) {
      const answer = await full.answerOf(reading.config, side, view);
      reading.score = (await full.tally().add(visibility, lit, answer)).score;
    }
    signal.throwIfAborted();
    this.page.figures(halves);
  }
}
