// The masks for each render target and size. A mirror is drawn while the render that shows it is still being
// recorded, so the two cannot share one.
// @ts-types="@types/three/webgpu"
import type { NodeFrame, Vector4 } from "three/webgpu";
import type { Layer } from "../rules.ts";
import { viewportOf } from "../sight.ts";
import type { LayerMask } from "./layer_mask.ts";
import type { ViewValues } from "./view_uniforms.ts";

export interface View {
  /** No other view has the same one, now or later. */
  key: string;
  target: unknown;
  viewport: Vector4;
  layers: Partial<Record<Layer, LayerMask>>;
  /** The render that its masks are for, and what that looks at. */
  renderId: number;
  values?: ViewValues;
  /** Whether the plain map for blended surfaces behind the nearest was drawn. */
  stacked: boolean;
  /** The last frame that used it, counting only those in which something was drawn. */
  usedAt: number;
}

/** How many frames a view outlasts its last use: if its target is now drawn at another size, and if not. */
const RESIZED_FRAMES = 2;
const IDLE_FRAMES = 120;
const MOST_VIEWS = 8;

let made = 0;

export class Views implements Disposable {
  /** The one that was used last comes last. */
  readonly #all: View[] = [];
  #frameId = -1;
  #frames = 0;

  /** The view for the render that is under way. Its masks are up to date only if its `values` are set. */
  of({ renderer, renderId, frameId }: NodeFrame): View {
    const known = this.#all.findLast((view) => view.renderId === renderId);
    if (known) return known;
    if (frameId !== this.#frameId) this.#frames++;
    this.#frameId = frameId;
    const target = renderer!.getRenderTarget();
    const viewport = viewportOf(renderer!);
    const at = this.#all.findIndex((view) =>
      view.target === target && view.viewport.z === viewport.z && view.viewport.w === viewport.w
    );
    const [before = { key: `${made++}`, target, layers: {} }] = at < 0 ? [] : this.#all.splice(at, 1);
    for (const other of [...this.#all]) {
      const kept = other.target === target ? RESIZED_FRAMES : IDLE_FRAMES;
      if (this.#frames - other.usedAt > kept || this.#all.length >= MOST_VIEWS) this.#free(other);
    }
    const view = { ...before, viewport, renderId, values: undefined, stacked: false, usedAt: this.#frames };
    this.#all.push(view);
    return view;
  }

  #free(view: View): void {
    this.#all.splice(this.#all.indexOf(view), 1);
    for (const layer of Object.values(view.layers)) layer[Symbol.dispose]();
  }

  [Symbol.dispose](): void {
    for (const view of [...this.#all]) this.#free(view);
  }
}
