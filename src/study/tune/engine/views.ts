// What a search of an engine takes from its views.
import { frustumOf } from "../../../cascades/frustum.ts";
import { sceneDepths } from "../../../cascades/range.ts";
import { addScaled, diagonalOf, dot, subtract } from "../../../cascades/vector.ts";
import type { Extent } from "../../../engines/model/knobs.ts";
import { SeenDepths } from "../../../engines/model/seen_depths.ts";
import { Resources } from "../../../gpu/resources.ts";
import type { Stage } from "../../../render/stage.ts";
import type { Shot } from "../../../views/shots.ts";

/** How far the views see. A sky dome, which lies beyond all that takes part in shadows, does not count. */
export function extentOf(stage: Stage, shots: readonly Shot[]): Promise<Extent> {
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
    return { reach, diagonal: diagonalOf(tlas.bounds) };
  });
}

/** The tangent of the angle by which a camera is turned to either side: about 30°. */
const TURN = 0.6;

/** Other views, for a scene that has none to spare: the first shot's, turned left and right. */
export const turnedFrom = ([shot]: readonly Shot[]): Shot[] =>
  [-TURN, TURN].map((turn) => (frame, live) => {
    const { camera, ...rest } = shot(frame, live);
    const { forward, right } = frustumOf(camera, 1);
    const target = addScaled(camera.target, right, turn * dot(subtract(camera.target, camera.eye), forward));
    return { ...rest, camera: { ...camera, target } };
  });
