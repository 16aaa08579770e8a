// Levels are exported without their characters, whose feet show a bias that is too large before anything else does.
// Lengths are in eye heights.

import { addScaled, dot, length, perAxis, subtract, type Vec3 } from "../../cascades/vector.ts";
import { FIGURE, figure } from "../../demos/kit/figure.ts";
import { MATT } from "../../demos/kit/model.ts";
import { UP } from "../../geometry/rays/probe.ts";
import { placeAt } from "../../geometry/transform.ts";
import { withAdded } from "../../scene/instances.ts";
import type { Scene } from "../../scene/scene.ts";
import { isFloor } from "../walk/details.ts";
import { canStand } from "../walk/footing.ts";
import type { Site } from "../walk/site.ts";
import { type Blocks, lightAt } from "../walk/sun.ts";
import type { SeenPoint } from "./sight.ts";

/** A figure stands at least this far ahead, so that it does not fill the view, and this far from any other eye. */
const AHEAD = 2.5;
const CLEAR = 1.2;

/** It stands within this share of the way to the image's sides and bottom. */
const FRAMED = 0.8;

/** The floor has to be sunlit this far along the figure's shadow. */
const SHADOW = 0.3;

/** The cosine of 20°. On a steeper floor, one foot would be in the air. */
const LEVEL = 0.94;

/** Where a figure stands. */
export interface Footing {
  foot: Vec3;
  /** The floor's. */
  normal: Vec3;
  height: number;
}

/** Whether `sun` would show a figure's shadow where it meets its feet. */
export function showsFeet(site: Site, { foot, normal }: Omit<Footing, "height">, sun: Vec3, blocks: Blocks): boolean {
  const along = addScaled(sun, normal, -dot(sun, normal));
  const end = addScaled(foot, along, SHADOW * site.eyeHeight / (length(along) || 1));
  return [foot, end].every((point) => lightAt(site, { point, normal }, sun, blocks) === "lit");
}

/** The nearest floor among `seen` that has room for a figure and that most of `suns` reach, away from `taken`. */
export function footingIn(
  site: Site,
  seen: readonly SeenPoint[],
  { suns, taken, blocks }: { suns: readonly Vec3[]; taken: readonly Vec3[]; blocks: Blocks },
): Footing | undefined {
  const { eyeHeight } = site;
  const remoteness = ({ distance, x }: SeenPoint) => distance * (1 + Math.abs(x));
  const open = seen.filter((hit) =>
    isFloor(hit) && hit.normal[1] > LEVEL && hit.mesh.receives !== false && !hit.mesh.material?.unlit &&
    Math.abs(hit.x) < FRAMED && Math.abs(hit.y) < FRAMED && hit.distance > AHEAD * eyeHeight &&
    taken.every((point) => length(subtract(point, addScaled(hit.point, UP, eyeHeight / 2))) > CLEAR * eyeHeight)
  );
  const ranked = open.map((hit) => {
    const footing = { foot: hit.point, normal: hit.normal, height: eyeHeight * FIGURE.height / FIGURE.eyeHeight };
    return { footing, cost: remoteness(hit) / suns.filter((sun) => showsFeet(site, footing, sun, blocks)).length };
  }).filter(({ cost }) => cost < Infinity).sort((a, b) => a.cost - b.cost);
  return ranked.find(({ footing }) => canStand(site, footing.foot))?.footing;
}

/** The scene with a figure on each footing, which faces the eye that goes with it. */
export function withFigures(scene: Scene, figures: readonly { footing: Footing; eye: Vec3 }[]): Scene {
  const placings = figures.map(({ footing: { foot, height }, eye }) =>
    placeAt(foot, perAxis(() => height / FIGURE.height), Math.atan2(eye[0] - foot[0], eye[2] - foot[2]))
  );
  const mesh = figure();
  // It has the sidedness of the level, so that it asks nothing more of an engine's materials than the level does.
  const doubleSided = scene.meshes.every(({ casts, material }) => casts === false || material?.doubleSided);
  return placings.length > 0 ? withAdded(scene, { ...mesh, material: { ...MATT, doubleSided } }, placings) : scene;
}
