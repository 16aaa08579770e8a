// Keeps a bench's renderers on the GPU between their samples, within a bounded amount of memory.
import { type Config, isEngine } from "../../engines/config.ts";
import { checkFits, mapBytesOf } from "../../engines/model/memory.ts";
import { CapacityError } from "../../errors.ts";
import { Resources } from "../../gpu/resources.ts";
import { Renderer } from "../../render/renderer.ts";
import type { Stage } from "../../render/stage.ts";
import type { Settings } from "../../settings/settings.ts";
import { createMapTexture, mapBytes, STORAGES } from "../../shadows/maps/storage.ts";

/** Configurations stay, the smallest first, while their maps take no more than this. */
const RESIDENT_BYTES = 2 ** 30;

/** Only one configuration draws at a time, so those of one family draw into one texture. */
const familyOf = ({ storage, mapSize }: Settings): string => `${storage} ${mapSize}`;
const depthBytes = (settings: Settings): number => mapBytes({ ...settings, filter: "hard" });

export class Residents implements Disposable {
  readonly #staying = new Set<Config>();
  /** For each family, its member with the most maps. */
  readonly #largest = new Map<string, Settings>();
  readonly #textures = new Map<string, GPUTexture>();
  readonly #renderers = new Map<Config, Renderer>();
  readonly #resources: Resources;
  #last?: Renderer;

  constructor(readonly stage: Stage, all: readonly Config[]) {
    this.#resources = new Resources(stage.gpu.device);
    let bytes = 0;
    for (const settings of all.toSorted((a, b) => mapBytesOf(a) - mapBytesOf(b))) {
      // An engine's maps have shapes of their own, and are not shared.
      const own = isEngine(settings) ? undefined : settings;
      const largest = own && this.#largest.get(familyOf(own));
      const added = mapBytesOf(settings) - (own && largest ? Math.min(depthBytes(own), depthBytes(largest)) : 0);
      if (bytes + added > RESIDENT_BYTES) continue;
      bytes += added;
      this.#staying.add(settings);
      if (own && (!largest || own.cascades > largest.cascades)) this.#largest.set(familyOf(own), own);
    }
  }

  #free(keep: (settings: Config) => boolean): void {
    for (const [settings, renderer] of this.#renderers) {
      if (keep(settings)) continue;
      renderer[Symbol.dispose]();
      this.#renderers.delete(settings);
    }
  }

  async #create(settings: Config): Promise<Renderer> {
    const { stage } = this;
    if (isEngine(settings) || !this.#staying.has(settings)) return await Renderer.create(stage, settings);
    const family = familyOf(settings);
    if (!this.#textures.has(family)) {
      const { format } = STORAGES[settings.storage];
      const create = () => createMapTexture(this.#resources, "shadow maps", format, this.#largest.get(family)!);
      this.#textures.set(family, await stage.gpu.checked(create));
    }
    return await Renderer.create(stage, settings, this.#textures.get(family));
  }

  /** The renderer that draws next. Throws a `CapacityError` if the adapter cannot hold the configuration. */
  async take(settings: Config): Promise<Renderer> {
    let renderer = this.#renderers.get(settings);
    if (!renderer) {
      checkFits(settings, this.stage.gpu.device.limits);
      this.#free((other) => this.#staying.has(other));
      renderer = await this.#create(settings).catch((error) => {
        if (!(error instanceof CapacityError) || this.#staying.size === 0) throw error;
        // The others may be all that is in the way.
        this[Symbol.dispose]();
        return this.#create(settings);
      });
      this.#renderers.set(settings, renderer);
    }
    if (renderer !== this.#last) renderer.shadows.invalidate();
    return this.#last = renderer;
  }

  [Symbol.dispose](): void {
    this.#staying.clear();
    this.#free(() => false);
    this.#resources[Symbol.dispose]();
  }
}
