// Views that no sunlight reaches, and what would have to stop casting to let it in.
import { addScaled, dot, normalize, scale, type Vec3 } from "../cascades/vector.ts";
import type { Geometry } from "../geometry/mesh.ts";
import { Probe } from "../geometry/rays/probe.ts";
import { boxAt, instanceBoxes } from "../geometry/transform.ts";
import { shownAt, transformsAt } from "../scene/animation.ts";
import { isBackdrop } from "../scene/instances.ts";
import { asFlags, globOf } from "../scene/roles/names.ts";
import { type Cast, castOf, type RoleOptions } from "../scene/roles/roles.ts";
import type { Scene } from "../scene/scene.ts";
import { shotsFor } from "./shots.ts";
import { sightOf } from "./tuning/sight.ts";
import { DEFAULT_SIZE, type View, type ViewOptions } from "./views.ts";
import { isCutOut } from "./walk/details.ts";

/** A view is dark if the sun reaches less than this share of the surfaces in it. */
const LEAST_LIGHT = 0.01;
/** A moving camera is looked through in this many places. */
const VIEWS = 3;
/** A ray starts this share of its point's distance from the camera away from each surface. */
const STAND_OFF = 1e-3;
/** On its way to the sun, a ray is followed through at most this many instances. */
const MOST_LAYERS = 32;
/** Names are added until this share of the points that face the sun are lit, or there are this many names. */
const ENOUGH_LIGHT = 1 / 3;
const MOST_NAMES = 6;
/** Each time, this many of the names that block the most are looked into. */
const SHORTLIST = 24;

/** The instances between a point and the sun. */
type Layers = number[];

/** The layers over each point in a view that faces the sun. Undefined if the view has sunlight, or shows nothing. */
function layersIn(scene: Scene, probe: Probe, { camera, sun }: View, options: ViewOptions): Layers[] | undefined {
  const sunward: Vec3 = normalize(scale(sun, -1));
  const meshOf = (instance: number) => scene.meshes[scene.instanceMeshes[instance]];
  // These rays would take a cut-out for solid, where the sun shines through its holes.
  const blocks = (instance: number): boolean => meshOf(instance).casts !== false && !isCutOut(meshOf(instance));
  const seen = sightOf(probe, camera, options.size ?? DEFAULT_SIZE).filter(({ mesh }) => mesh.receives !== false);
  const starts = seen.filter(({ normal }) => dot(normal, sunward) > 0)
    .map(({ point, normal, distance }) => addScaled(point, normal, STAND_OFF * Math.abs(distance)));
  const lit = starts.filter((start) => !probe.cast(start, sunward, Infinity, blocks)).length;
  if (lit >= LEAST_LIGHT * seen.length) return undefined;
  return starts.map((start) => {
    const layers: Layers = [];
    while (layers.length < MOST_LAYERS) {
      const hit = probe.cast(start, sunward, Infinity, (instance) => blocks(instance) && !layers.includes(instance));
      if (!hit) break;
      layers.push(hit.instance);
    }
    return layers;
  });
}

/**
 * A few globs that let the sun through `points`, chosen greedily. A glob is worth the points that it uncovers, and far
 * less if it also picks things below `eyeLevel`, whose shadows are the ones to be seen.
 */
function globsToOpen(
  geometry: Geometry,
  { names, drawn }: Cast,
  points: readonly Layers[],
  eyeLevel: number,
): string[] {
  const blockers = new Set(points.flat());
  const globsOf = new Map([...blockers].map((instance) => {
    const own = names.all([drawn[instance]]).map(globOf);
    // Numbered copies, such as a roof's tiles, go together.
    return [instance, new Set([...own, ...own.map((glob) => glob.replace(/(?<=^(?!node-)\D.*?)\d+$/s, "*"))])];
  }));
  const known = new Map<string, { picked: Set<number>; aim: number }>();
  function lookInto(glob: string): { picked: Set<number>; aim: number } {
    const named = names.pickedBy("skip-caster", glob);
    const picked = [...drawn.keys()].filter((instance) => named.has(drawn[instance]));
    const boxes = instanceBoxes(geometry, picked);
    const apt = picked.filter((instance, i) => blockers.has(instance) || boxAt(boxes, i).min[1] > eyeLevel);
    // With nothing left to cast, there would be no shadows either.
    return { picked: new Set(picked), aim: picked.length < drawn.length ? (apt.length / picked.length) ** 2 : 0 };
  }
  const chosen: string[] = [];
  let left = points;
  while (
    chosen.length < MOST_NAMES && left.filter((layers) => layers.length === 0).length < ENOUGH_LIGHT * left.length
  ) {
    const covering = left.flatMap((layers) => [...new Set(layers.flatMap((instance) => [...globsOf.get(instance)!]))]);
    const [best] = [...Map.groupBy(covering, (glob) => glob)].sort(([, a], [, b]) => b.length - a.length)
      .slice(0, SHORTLIST).map(([glob, { length }]) => {
        if (!known.has(glob)) known.set(glob, lookInto(glob));
        const { picked, aim } = known.get(glob)!;
        return { glob, picked, worth: length * aim };
      }).sort((a, b) => b.worth - a.worth);
    if (!best?.worth) break;
    chosen.push(best.glob);
    left = left.map((layers) => layers.filter((instance) => !best.picked.has(instance)));
  }
  return left.filter((layers) => layers.length === 0).length > LEAST_LIGHT * left.length ? chosen : [];
}

/** If no sunlight reaches the views that `options` give, a warning that says what to do about it. */
export function darknessWarning(scene: Scene, options: ViewOptions & RoleOptions): string | undefined {
  const views = shotsFor(scene, options, VIEWS).main.slice(0, VIEWS).map((shot) => shot(0));
  const points: Layers[] = [];
  const { time, sun, camera } = views[0];
  const geometry = { ...scene, transforms: transformsAt(scene, time) };
  const solid = shownAt(scene, time).filter((instance) => !isBackdrop(scene.meshes[scene.instanceMeshes[instance]]));
  if (solid.length === 0) return undefined;
  const probe = new Probe(geometry, solid);
  for (const view of views) {
    const layers = layersIn(scene, probe, view, options);
    if (!layers) return undefined;
    points.push(...layers);
  }
  const problem = `Almost no sunlight reaches what is seen of ${scene.name}, so its scores would say nothing.`;
  if (sun[1] >= 0) return `${problem} The sun is not above the horizon. Give a --sun whose y is below 0.`;
  if (points.length === 0) return `${problem} It all faces away from the sun. Give another --sun.`;
  const cast = castOf(scene);
  const globs = cast ? globsToOpen(geometry, cast, points, camera.eye[1]) : [];
  const isKept = !!cast && cast.names.pickedBy("skip-caster", globs)
        .intersection(cast.names.pickedBy("keep-caster", options.keepCaster)).size > 0;
  const instead = isKept ? " in place of --keep-caster" : "";
  return globs.length > 0
    ? `${problem} To stop what blocks most of it from casting, give ${asFlags("skip-caster", globs)}${instead}.`
    : `${problem} No few names pick what blocks it and leave the rest. Export the roof or the sky as an object of ` +
      "its own, or give another --sun.";
}
