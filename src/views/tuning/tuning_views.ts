// The views, suns and figures that an engine is tuned for. Its settings have to hold beyond any one of them.

import { perAxis, type Vec3 } from "../../cascades/vector.ts";
import { DEFAULT_SIZE, type ViewOptions } from "../views.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Shot, type ShotList, shotsFor } from "../shots.ts";
import { type Footing, footingIn, showsFeet, withFigures } from "./figures.ts";
import { type SeenPoint, sightOf } from "./sight.ts";
import { checkSun } from "../../cascades/frustum.ts";
import { walkabilityOf } from "../walk/walk.ts";
import { Probe } from "../../geometry/rays/probe.ts";
import { instancesWhere, isBackdrop } from "../../scene/instances.ts";
import { bestSun, lightAt, sunsAt } from "../walk/sun.ts";
import { otherViewsOf } from "./other_views.ts";

/** What to tune for, besides the views. */
export interface TuningOptions extends ViewOptions {
  /** Several suns, in place of `sun`. The views take them in turn. */
  suns?: readonly Vec3[];
  /** For an engine: false leaves out the figure that stands near each view. */
  figure?: boolean;
}

export interface TuningViews extends ShotList {
  /** With the figures in it. */
  scene: Scene;
  /** For each of `main`, the figure that stands in its sunlight, if there is one. */
  footings: (Footing | undefined)[];
  /** What is seen along the whole of the camera's path, whether a shadow falls on it, and whether `main` has it. */
  seen: (SeenPoint & { shaded: boolean; tuned: boolean })[];
  sunIsMadeUp: boolean;
  /** The way the light travels, if that is known and never changes. */
  sun?: Vec3;
}

/** In degrees above the horizon: a middle, a low and a high sun. */
const ELEVATIONS = [42, 18, 68];

/** What is seen along a path is gathered from this many views. */
const PATH_VIEWS = 16;

const under = (shot: Shot, sun: Vec3): Shot => (frame, live) => ({ ...shot(frame, live), sun });

/** Each shot and each sun at least once. `sunFor` gives the sun of some number for a shot. */
function paired(shots: readonly Shot[], suns: number, sunFor: (shot: Shot, sun: number) => Vec3, first = 0): Shot[] {
  return Array.from({ length: shots.length && Math.max(shots.length, suns) }, (_, i) => {
    const shot = shots[i % shots.length];
    return under(shot, sunFor(shot, (first + i) % suns));
  });
}

/** The shots under the user's `suns`, if there are any. The spare ones start from the second. */
export function underSuns({ main, spare }: ShotList, suns: readonly Vec3[] = []): ShotList {
  suns.forEach(checkSun);
  const lit = (shots: Shot[], first: number) => paired(shots, suns.length, (_, sun) => suns[sun], first);
  return suns.length > 0 ? { main: lit(main, 0), spare: lit(spare, 1) } : { main, spare };
}

/** `given` are the shots to start from. */
export function tuningViews(
  scene: Scene,
  options: TuningOptions,
  count: number,
  given: ShotList = shotsFor(scene, options, count),
): TuningViews {
  const { suns = [], size = DEFAULT_SIZE } = options;
  const { site } = walkabilityOf(scene, options.eyeHeight);
  const probe = site?.probe ?? new Probe(scene, instancesWhere(scene, (mesh) => !isBackdrop(mesh)));
  const blocks = (instance: number): boolean => scene.meshes[scene.instanceMeshes[instance]].casts !== false;
  const sights = new Map<Shot, SeenPoint[]>();
  const sight = (shot: Shot) => sights.getOrInsertComputed(shot, () => sightOf(probe, shot(0).camera, size));
  const shots = { main: given.main, spare: given.spare.length > 0 ? given.spare : otherViewsOf(given.main[0], sight) };

  const sunIsMadeUp = suns.length === 0 && !options.sun && !scene.sunAt;
  function madeUp(shot: Shot, sun: number): Vec3 {
    const all = sunsAt(ELEVATIONS[sun]);
    // Where no sun of that height gets in, the view keeps its own.
    const best = site ? bestSun(site, [sight(shot).filter((_, i) => i % 3 === 0)], blocks, all) : all[sun].sun;
    return perAxis((axis) => Number((best ?? shot(0).sun)[axis].toFixed(3)));
  }
  const { main, spare } = sunIsMadeUp
    ? { main: paired(shots.main, ELEVATIONS.length, madeUp), spare: paired(shots.spare, ELEVATIONS.length, madeUp, 1) }
    : underSuns(shots, suns);

  const views = [...main, ...spare].map((shot) => shot(0));
  const taken = views.map(({ camera }) => camera.eye);
  const placed = given.main.map((shot, view) => {
    const own = main.filter((_, i) => i % given.main.length === view).map((each) => each(0).sun);
    const footing = site && options.figure !== false
      ? footingIn(site, sight(shot), { suns: own, taken, blocks })
      : undefined;
    if (footing) taken.push(footing.foot);
    return footing && { footing, eye: shot(0).camera.eye };
  });
  const path = given.spare.length > 0 ? shotsFor(scene, options, PATH_VIEWS).main : [];
  return {
    scene: withFigures(scene, placed.filter((figure) => figure !== undefined)),
    main,
    spare,
    footings: main.map((shot, i) => {
      const { footing } = placed[i % placed.length] ?? {};
      return footing && showsFeet(site!, footing, shot(0).sun, blocks) ? footing : undefined;
    }),
    seen: [...main, ...path].flatMap((shot, i) => {
      const { sun } = i < main.length || sunIsMadeUp || suns.length > 0 ? views[i % main.length] : shot(0);
      const isShaded = (hit: SeenPoint) =>
        !!site && hit.mesh.receives !== false && lightAt(site, hit, sun, blocks) === "shadowed";
      return sight(i < main.length ? given.main[i % given.main.length] : shot)
        .map((hit) => ({ ...hit, shaded: isShaded(hit), tuned: i < main.length }));
    }),
    sunIsMadeUp,
    sun: !sunIsMadeUp && views.every(({ sun }) => `${sun}` === `${views[0].sun}`) ? views[0].sun : undefined,
  };
}
