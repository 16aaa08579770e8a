// The edges of each cascade's slice of the view, and of the box that its map covers.
import { type Frustum, sliceCorners } from "../../cascades/frustum.ts";
import { type LightBasis, toLight, toWorld } from "../../cascades/light.ts";
import { add, addScaled, type Box, cornersOf, dot, perAxis, subtract, type Vec3 } from "../../cascades/vector.ts";
import { readBuffer } from "../../gpu/readback.ts";
import type { Renderer } from "../../render/renderer.ts";
import { CascadedShadows, type CascadeStats } from "../../shadows/cascaded_shadows.ts";
import { CASCADES } from "../../shadows/fit/cascade_buffer.ts";
import { planFrame } from "../../shadows/frame.ts";
import type { View } from "../../views/views.ts";
import { SHADERS } from "../shaders.ts";

const CASCADE = SHADERS.struct("shadows/fit/cascades", "Cascade");
const OUT_OF_REACH = SHADERS.constant("shadows/fit/cascades", "OUT_OF_REACH");

export type Segment = readonly [Vec3, Vec3];

/** Eight corners in world space, in the order of `cornersOf`. */
export interface Wireframe {
  cascade: number;
  kind: "slice" | "box";
  corners: Vec3[];
}

/** The light-space boxes of the frame that `renderer` last drew, which was of `view`. An empty cascade has none. */
async function boxesOf({ shadows, stage }: Renderer, view: View): Promise<[LightBasis, (Box | undefined)[]]> {
  if (!(shadows instanceof CascadedShadows)) return [shadows.plan!.basis, shadows.plan!.layers.map(({ box }) => box)];
  const { basis } = planFrame({ ...view, size: stage.size }, shadows.settings, stage.casters);
  const eye = toLight(basis, view.camera.eye);
  const data = new Float32Array(await readBuffer(stage.gpu.device, shadows.lookup.context.cascades));
  const boxes = Array.from({ length: shadows.settings.cascades }, (_, i) => {
    const [low, scale] = ["low", "scale"].map((field) => CASCADE.read(CASCADES.read(data, "list"), field, i));
    const min = perAxis((axis) => eye[axis] + low[axis]);
    const isUsed = Math.abs(low[0]) < OUT_OF_REACH / 2 && scale.every((each) => each > 0);
    return isUsed ? { min, max: add(min, perAxis((axis) => 1 / scale[axis])) } : undefined;
  });
  return [basis, boxes];
}

export async function wireframesOf(
  renderer: Renderer,
  view: View,
  frustum: Frustum,
  cascades: readonly CascadeStats[],
): Promise<Wireframe[]> {
  const [basis, boxes] = await boxesOf(renderer, view);
  return cascades.flatMap(({ near, far }, cascade): Wireframe[] => {
    const box = boxes[cascade];
    if (!box || far <= near) return [];
    return [
      { cascade, kind: "box", corners: cornersOf(box).map((corner) => toWorld(basis, corner)) },
      { cascade, kind: "slice", corners: sliceCorners(frustum, near, far) },
    ];
  });
}

/** The twelve edges, relative to the eye of `frustum`, less whatever lies before its near plane. */
export function edgesInFront({ corners }: Wireframe, { eye, forward, near }: Frustum): Segment[] {
  const points = corners.map((corner) => subtract(corner, eye));
  const edges = points.flatMap((point, i) => [1, 2, 4].filter((bit) => i & bit).map((bit) => [points[i - bit], point]));
  return edges.flatMap(([a, b]): Segment[] => {
    const [depthA, depthB] = [a, b].map((point) => dot(point, forward) - near);
    if (depthA <= 0 && depthB <= 0) return [];
    const crossing = addScaled(a, subtract(b, a), depthA / (depthA - depthB));
    return [[depthA < 0 ? crossing : a, depthB < 0 ? crossing : b]];
  });
}
