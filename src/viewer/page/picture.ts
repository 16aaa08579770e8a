// The picture, its size, and the wipe across it.
import { isSampled } from "../../engines/config.ts";
import type { AdapterInfo } from "../../gpu/device.ts";
import type { Size } from "../../views/views.ts";
import type { Half } from "../draw/frames.ts";
import { present } from "../draw/images.ts";
import { titleOf } from "../state/configs.ts";
import type { State, Store } from "../state/state.ts";
import { byId } from "./dom.ts";

/** A picture that follows the window has at most this many pixels. */
const MOST_PIXELS = { software: 1280 * 720, hardware: 2560 * 1440 };
/** A new size means sending the scene to the GPU again, so it waits for the window to settle. */
const RESIZE_MS = 200;
const WIPE_KEYS: Readonly<Record<string, number>> = { ArrowLeft: -0.02, ArrowRight: 0.02, Home: -1, End: 1 };

export class PictureFrame {
  readonly #room = byId("room");
  #fitted: Size;

  constructor(private readonly store: Store, private readonly adapter: AdapterInfo, resized: () => void) {
    this.#fitted = this.#fit();
    let timer: ReturnType<typeof setTimeout> | undefined;
    new ResizeObserver(() => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        this.#fitted = this.#fit();
        resized();
      }, RESIZE_MS);
    }).observe(this.#room);
    store.watch(() => this.#placeWipe());
    this.#placeWipe();
    this.#watchHandle();
  }

  sizeFor({ size }: State): Size {
    return size ?? this.#fitted;
  }

  /** `moving` says that the truth is of a sun with no size, whatever the settings say. */
  show([left, right]: readonly Half[], [width, height]: Size, moving: boolean): void {
    this.#room.style.setProperty("--shape", `${width / height}`);
    present(byId("left"), left.image);
    byId("right").hidden = byId("wipe").hidden = !right;
    if (!right) return;
    present(byId("right"), right.image);
    const { config } = left.reading!;
    const isHard = moving && isSampled(config);
    byId("left-title").textContent = `A: ${titleOf(config)}`;
    byId("right-title").textContent = right.reading
      ? `B: ${titleOf(right.reading.config)}`
      : `Ray-traced truth${isHard ? ", with one ray a pixel until it rests" : ""}`;
  }

  #fit(): Size {
    const { software } = this.adapter;
    const sides = [this.#room.clientWidth, this.#room.clientHeight].map((side) => Math.max(side, 1));
    const most = Math.sqrt(MOST_PIXELS[software ? "software" : "hardware"] / (sides[0] * sides[1]));
    const scale = Math.min(software ? 1 : devicePixelRatio, most);
    return [Math.ceil(sides[0] * scale), Math.ceil(sides[1] * scale)];
  }

  #placeWipe(): void {
    const percent = 100 * this.store.state.wipeAt;
    this.#room.style.setProperty("--wipe", `${percent}%`);
    byId("handle").ariaValueNow = percent.toFixed(0);
  }

  #watchHandle(): void {
    const handle = byId("handle");
    const moveTo = (share: number) => this.store.update({ wipeAt: Number(Math.min(Math.max(share, 0), 1).toFixed(3)) });
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      const { left, width } = byId("wipe").getBoundingClientRect();
      if (handle.hasPointerCapture(event.pointerId)) moveTo((event.x - left) / width);
    });
    handle.addEventListener("keydown", ({ key }) => {
      if (Object.hasOwn(WIPE_KEYS, key)) moveTo(this.store.state.wipeAt + WIPE_KEYS[key]);
    });
  }
}
