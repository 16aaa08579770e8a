// Under `pcss`, casters far beyond the view go into one wide, coarse map of their own. Their penumbrae are wider than a
// cascade has room for, and in its map they would hide the nearer casters beneath them.
import { volumeOverBox } from "../../cascades/caster_volume.ts";
import { type Slice, sphereAround } from "../../cascades/fit.ts";
import type { Frustum } from "../../cascades/frustum.ts";
import { type LightBasis, toLight } from "../../cascades/light.ts";
import { addScaled, type Box, type Vec3 } from "../../cascades/vector.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Casters } from "../casters/casters.ts";
import { clipFromWorld, DrawList } from "../casters/draw_list.ts";
import { Maps } from "./maps.ts";
import { STORAGES } from "./storage.ts";

const SPEC = { label: "distant map", holds: "all", storage: "depth32", mapSize: 512, cascades: 1 } as const;
/** The map reaches from 2 to this many times as far as the view's sphere does, in powers of two. */
const WIDEST = 16;
/** A caster is distant once its penumbra is two of this map's finest texels wide, in radii of that sphere. */
const LEAST_PENUMBRA = 2 * 4 / SPEC.mapSize;

export const DISTANT_MAP_BYTES = STORAGES[SPEC.storage].texelBytes * SPEC.mapSize ** 2;

export const hasDistantMap = ({ filter, sunAngle }: Settings): boolean => filter === "pcss" && sunAngle > 0;

/** The light-space depths between which the casters in and over `box` lie, each as a pair. */
function depthsOver(casters: Casters, basis: LightBasis, box: Box): number[][] {
  return Array.from(casters.within(volumeOverBox(basis, box)), (instance) => {
    const sides = casters.tlas.boxOf(instance);
    return [Math.min, Math.max].map((pick) =>
      basis[2].reduce((sum, part, axis) => sum + pick(part * sides[axis], part * sides[axis + 3]), 0)
    );
  });
}

/** Parts the distant casters from the rest, if there are any. All moves in steps, so that the stable fit stays so. */
export function partCasters(
  casters: Casters,
  { frustum, basis, range, spread }: { frustum: Frustum; basis: LightBasis; range: Slice; spread: number },
): { distant: Box; nearest: number; penumbra: number } | undefined {
  const { depth, radius } = sphereAround(range, frustum);
  const centre = toLight(basis, addScaled(frustum.eye, frustum.forward, depth));
  const columnOf = (half: number, near: number, far: number): Box => {
    const texel = 2 * half / SPEC.mapSize;
    const [x, y] = centre.map((value) => Math.round(value / texel) * texel);
    const corner = (side: number, z: number): Vec3 => [x + side * half, y + side * half, z];
    return { min: corner(-1, near), max: corner(1, far) };
  };
  const last = (Math.ceil(centre[2] / radius) + 1) * radius;
  const parting = last - radius * (3 + LEAST_PENUMBRA / spread);
  const least = (depths: number[][]) => depths.reduce((nearest, [near]) => Math.min(nearest, near), last - radius);
  const start = least(depthsOver(casters, basis, columnOf(WIDEST * radius, parting, parting)));
  if (start >= parting) return undefined;
  const others = depthsOver(casters, basis, columnOf(2 * radius, last, last)).filter(([, far]) => far > parting);
  const nearest = Math.max(least(others), parting);
  const half = radius * Math.min(2 ** Math.ceil(Math.log2(1 + spread * (last - start) / radius)), WIDEST);
  return {
    distant: columnOf(half, start - (parting - start) / SPEC.mapSize, parting),
    nearest,
    penumbra: spread * (last - parting),
  };
}

export class DistantMap {
  readonly maps: Maps;
  readonly #list: DrawList;
  #held = "";

  constructor(resources: Resources, readonly casters: Casters, readonly settings: Settings) {
    this.maps = new Maps(resources, casters, casters.drawsFor(settings.casterFaces), {
      ...SPEC,
      instancing: settings.instancing,
    });
    this.#list = new DrawList(resources, casters.clusters);
  }

  encode(encoder: GPUCommandEncoder, basis: LightBasis, box: Box | undefined, mayKeep: boolean, stamp?: Stamper): void {
    const { casters, settings } = this;
    const held = this.#held;
    this.#held = JSON.stringify([basis, box, casters.tlas.version]);
    if (!box || mayKeep && held === this.#held) return;
    const list = this.#list;
    list.clear();
    const volume = volumeOverBox(basis, box);
    const drawInstances = casters.clusters.drawInstancesOf(casters.within(volume), volume);
    const batches = list.add(drawInstances, clipFromWorld(basis, box), settings.instancing === "on");
    const records = list.upload();
    this.maps.encode(encoder, [{ layer: 0, batches, records }], true, stamp && (() => stamp(SPEC.label)));
  }
}
