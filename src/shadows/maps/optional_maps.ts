import { Resources } from "../../gpu/resources.ts";
import type { Casters } from "../casters/casters.ts";
import type { DrawTable } from "../casters/draw_table.ts";
import type { MapSpec } from "./map_spec.ts";
import { Maps } from "./maps.ts";
import { createMapTexture, layersOf, STORAGES } from "./storage.ts";

/** Maps of casters of a kind that a scene may or may not have. They take memory only while it does. */
export class OptionalMaps implements Disposable {
  #held?: { maps: Maps; resources: Resources };
  /** The lookup needs something to bind meanwhile. */
  readonly #standIn: GPUTextureView;

  constructor(resources: Resources, readonly casters: Casters, readonly draws: DrawTable, readonly spec: MapSpec) {
    const texture = createMapTexture(resources, spec.label, STORAGES[spec.storage].format, { ...spec, mapSize: 1 });
    this.#standIn = layersOf(texture, spec.cascades).whole;
    resources.adopt(this);
  }

  get maps(): Maps | undefined {
    return this.#held?.maps;
  }

  get view(): GPUTextureView {
    return this.maps?.layers.whole ?? this.#standIn;
  }

  /** Makes or frees the maps. It returns true if they are new, and so must all be drawn. */
  keep(needed: boolean): boolean {
    if (!needed) this[Symbol.dispose]();
    if (!needed || this.#held) return false;
    const resources = new Resources(this.casters.device);
    this.#held = { resources, maps: new Maps(resources, this.casters, this.draws, this.spec) };
    return true;
  }

  [Symbol.dispose](): void {
    this.#held?.resources[Symbol.dispose]();
    this.#held = undefined;
  }
}
