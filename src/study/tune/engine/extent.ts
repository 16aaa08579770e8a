// What a search of an engine takes from its scene and its views.
import { frustumOf } from "../../../cascades/frustum.ts";
import { sceneDepths } from "../../../cascades/range.ts";
import { diagonalOf } from "../../../cascades/vector.ts";
import type { Extent } from "../../../engines/model/knobs.ts";
import { SeenDepths } from "../../../engines/model/seen_depths.ts";
import { Resources } from "../../../gpu/resources.ts";
import type { Stage } from "../../../render/stage.ts";
import type { Shot } from "../../../views/shots.ts";
import type { Casters } from "../../../shadows/casters/casters.ts";
import type { TuningViews } from "../../../views/tuning/tuning_views.ts";

/** How far the views see. A sky dome, which lies beyond all that takes part in shadows, does not count. */
function reachOf(stage: Stage, shots: readonly Shot[]): Promise<number> {
  const { gpu, size, casters: { tlas }, targets } = stage;
  return gpu.checked(async () => {
    using resources = new Resources(gpu.device);
    const depths = new SeenDepths(resources);
    let reach = 0;
    for (const view of shots.map((shot) => shot(0))) {
      stage.submit((encoder) => {
        stage.encodeSurfaces(encoder, view);
        depths.encode(encoder, { ...view, size, viewDepth: targets.surfaces });
      });
      await depths.read(view.camera);
      const [, end] = sceneDepths(frustumOf(view.camera, 1), tlas.bounds);
      reach = Math.max(reach, Math.min(depths.seenBy(view.camera)?.far ?? 0, end));
    }
    return reach;
  });
}

/** Whether every caster is a closed solid. Flat ground at the bottom of the scene shades nothing, and does not count. */
function isClosed(casters: Casters): boolean {
  const { tlas, clusters: { arranged } } = casters;
  const closed = arranged.map((mesh) => mesh!.ranges.every(({ solid, indexCount }) => solid === indexCount));
  return casters.within([], true).every((instance) => closed[tlas.instanceMeshes[instance]]);
}

export async function extentOf(stage: Stage, { main, seen, sun }: TuningViews): Promise<Extent> {
  const { scene: { meshes }, casters } = stage;
  const { bounds } = casters.tlas;
  return {
    reach: await reachOf(stage, main),
    bounds,
    diagonal: diagonalOf(bounds),
    seen,
    sun,
    orthographic: main.some((shot) => shot(0).camera.ortho !== undefined),
    closed: isClosed(casters),
    doubleSided: meshes.every(({ casts, material }) => casts === false || material?.doubleSided),
    hasNormals: meshes.every(({ receives, normals }) => receives === false || normals),
  };
}
