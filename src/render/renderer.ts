import { type Config, instancingOf, isEngine } from "../engines/config.ts";
import { EngineShadows } from "../engines/model/engine_shadows.ts";
import { mapBytesOf } from "../engines/model/memory.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { Resources } from "../gpu/resources.ts";
import { CascadedShadows, shadowPassBytes } from "../shadows/cascaded_shadows.ts";
import type { OwnFrame } from "../shadows/frame.ts";
import { hasDistantMap } from "../shadows/maps/distant_map.ts";
import { maskBytes } from "../shadows/mask/mask_pass.ts";
import type { View } from "../views/views.ts";
import { type Lighting, LightingPass, type Shadows } from "./lighting_pass.ts";
import { type Mask, splitMask } from "./outputs.ts";
import type { Picture, Stage } from "./stage.ts";

/** A view of the shadows' workings: cascades tinted, the maps in grey, or screen pixels per texel. */
export type DebugView = "cascades" | "maps" | "texels";

/** The GPU memory that shadows take. */
export function shadowBytesOf({ casters, size }: Stage, settings: Config): number {
  if (isEngine(settings)) return mapBytesOf(settings);
  return shadowPassBytes(casters, settings) + (settings.filter === "exact" ? maskBytes(settings, size) : 0);
}

/** Draws a stage with one configuration of shadows. */
export class Renderer implements Disposable {
  readonly shadows: Shadows;
  readonly #lighting: LightingPass;
  readonly #resources: Resources;

  private constructor(readonly stage: Stage, readonly settings: Config, lent?: GPUTexture) {
    const resources = this.#resources = new Resources(stage.gpu.device);
    this.shadows = resources.adopt(
      isEngine(settings)
        ? new EngineShadows(stage.casters, settings)
        : new CascadedShadows(stage.casters, settings, lent),
    );
    this.#lighting = resources.orDispose(() => new LightingPass(resources, this.shadows, stage.targets));
  }

  /** Throws a `CapacityError` if the adapter cannot hold the configuration. `lent` is a texture for Sundial's maps. */
  static async create(stage: Stage, settings: Config, lent?: GPUTexture): Promise<Renderer> {
    let renderer: Renderer | undefined;
    try {
      return await stage.gpu.checked(() => renderer = new Renderer(stage, settings, lent));
    } catch (error) {
      renderer?.[Symbol.dispose]();
      throw error;
    }
  }

  /** For a shader that looks this configuration's shadows up by itself. */
  get lookup(): LightingPass["lookup"] {
    return this.#lighting.lookup;
  }

  get shadowBytes(): number {
    return shadowBytesOf(this.stage, this.settings);
  }

  #frameOf(view: View, stamp?: Stamper): OwnFrame {
    const { size, targets } = this.stage;
    return { ...view, size, viewDepth: targets.surfaces, onlyCasters: true, stamp };
  }

  #encodeSurfaces(encoder: GPUCommandEncoder, view: View, stamp?: Stamper): OwnFrame {
    this.stage.encodeSurfaces(encoder, view, instancingOf(this.settings) === "on", stamp);
    return this.#frameOf(view, stamp);
  }

  /** Encodes a frame up to its lighting. */
  encodeShadows(encoder: GPUCommandEncoder, view: View, stamp?: Stamper): void {
    this.shadows.encode(encoder, this.#encodeSurfaces(encoder, view, stamp));
  }

  /**
   * Lets an engine that fits its cascades to the depths of an earlier frame come to rest at `view`. Reading an image
   * does this itself; `draw` goes by the most similar view that has been prepared.
   */
  async prepare(view: View): Promise<void> {
    const depths = this.shadows instanceof EngineShadows && this.shadows.depths;
    if (!depths) return;
    this.stage.submit((encoder) => depths.encode(encoder, this.#encodeSurfaces(encoder, view)));
    await depths.read(view.camera);
  }

  /**
   * Submits one lit frame, without waiting for it. Under the exact filter, a ray that the driver cuts short is dark,
   * unless reading an image has already shown how many rounds the scene's rays need.
   */
  draw(view: View, stamp?: Stamper): void {
    this.stage.submit((encoder) => {
      this.encodeShadows(encoder, view, stamp);
      this.#lighting.mask?.encode(encoder, stamp);
      this.#lighting.encode(encoder, "lit", stamp);
    });
  }

  /** Reads an image of the maps that `draw` encodes, or else of the last. It is lit again until every ray is finished. */
  async #capture(output: Lighting, draw?: (encoder: GPUCommandEncoder) => void): Promise<Picture> {
    const picture = this.stage.capture((encoder) => {
      draw?.(encoder);
      if (draw) this.#lighting.mask?.encode(encoder);
      this.#lighting.encode(encoder, output);
    });
    // Both read what has just been submitted, and so share one wait.
    const fellShort = this.#lighting.mask?.rays?.rounds.fellShort();
    await Promise.allSettled([picture, fellShort]);
    const image = await picture;
    return await fellShort ? this.#capture(output, () => {}) : image;
  }

  async picture(view: View, output: DebugView | "lit" | "mask" = "lit"): Promise<Picture> {
    await this.prepare(view);
    return await this.#capture(output, (encoder) => this.encodeShadows(encoder, view));
  }

  async mask(view: View): Promise<Mask> {
    return splitMask((await this.picture(view, "mask")).rgba);
  }

  /** The mask of the frame just drawn, which was of `view`, with its maps drawn again `slide` of a texel along. */
  async slidMask(view: View, slide: number): Promise<Mask> {
    const frame = { ...this.#frameOf(view), slide };
    return splitMask((await this.#capture("mask", (encoder) => this.shadows.encode(encoder, frame))).rgba);
  }

  /** The mask that one bilinear comparison gives of the maps just drawn. There is none under the exact filter. */
  async sharpMask(): Promise<Mask | undefined> {
    return this.#lighting.mask ? undefined : splitMask((await this.#capture("sharpMask")).rgba);
  }

  /** The lit image of the frame just drawn, which costs only its lighting. */
  relight(debug?: DebugView): Promise<Picture> {
    return this.#capture(debug ?? "lit");
  }

  /** The percentage of the last frame's pixels that a ray decided; null unless the filter is `exact`. */
  async tracedShare(rays: "any" | "traversed" = "any"): Promise<number | null> {
    const [width, height] = this.stage.size;
    const { mask } = this.#lighting;
    return mask ? 100 * await mask.rays!.readCount(rays) / (width * height) : null;
  }

  /** The percentage of the last frame's pixels that lie in a penumbra wider than `pcss` can draw. */
  async cappedShare(): Promise<number> {
    if (isEngine(this.settings) || !hasDistantMap(this.settings)) return 0;
    const { rgba } = await this.#capture("capped");
    return 100 * rgba.reduce((count, byte) => count + (byte >> 7), 0) / rgba.length;
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
