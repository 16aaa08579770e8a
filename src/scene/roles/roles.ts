// Which instances are drawn, cast shadows and receive them: as the user says, and otherwise as they appear to be meant.
import { InputError } from "../../errors.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { withoutAddedGround } from "../ground.ts";
import { instancesWhere, withInstances } from "../instances.ts";
import type { Scene } from "../scene.ts";
import { withZUpright } from "../up_axis.ts";
import { counted, type Warn } from "../wording.ts";
import { isBaked, shadedVariants } from "./baked.ts";
import { noteColliders } from "./colliders.ts";
import { partSky } from "./joined_sky.ts";
import { asFlags, Names, type NodeTree } from "./names.ts";
import { findOutlines } from "./outline.ts";
import { findSkies } from "./sky.ts";

/** Each list holds globs over the names of nodes (with their children), meshes and materials. */
export interface RoleOptions {
  /** What to leave out altogether. */
  hide?: readonly string[];
  /** What casts no shadow. */
  skipCaster?: readonly string[];
  /** What is drawn and casts, even if `skipCaster` picks it or it looks like a sky, an outline or clear glass. */
  keepCaster?: readonly string[];
  /** What no shadow falls on. It is left out of the fit and the score. */
  skipReceiver?: readonly string[];
  /** The scene's up axis. With `z` it is turned so that +Y is up. Defaults to `y`. */
  up?: "y" | "z";
}

/** What a file knows of its instances. */
export interface Origins {
  tree?: NodeTree;
  /** The meshes that light passes through. */
  clear?: ReadonlySet<Mesh>;
}

/** A scene whose roles are assigned, and the way back to its instances' names. */
export interface Cast {
  scene: Scene;
  /** The names of the scene that was given. */
  names: Names;
  /** For each instance, its index in the scene that was given. */
  drawn: readonly number[];
}

const undoing = (names: Names, instances: ReadonlySet<number>): string =>
  `To undo that, give ${asFlags("keep-caster", names.globsFor(instances))}.`;

const known = new WeakMap<Uint32Array, Cast>();

/** How a loaded scene's roles were assigned. Undefined for a scene that was made in code. */
export const castOf = (scene: Scene): Cast | undefined => known.get(withoutAddedGround(scene).instanceMeshes);

/** Gives a mesh with other roles. Each such variant is made once, and shares the mesh's arrays. */
function variants(): (mesh: Mesh, casts: boolean, receives: boolean) => Mesh {
  const made = new Map<Mesh, Mesh[]>();
  return (mesh, casts, receives) => {
    if (casts && receives) return mesh;
    if (!made.has(mesh)) made.set(mesh, []);
    return made.get(mesh)![2 * +casts + +receives] ??= {
      ...mesh,
      ...!casts && { casts },
      ...!receives && { receives },
    };
  };
}

/** Applies `options`. Only a file, which has `origins`, is searched for skies, outlines, colliders and baked light. */
export function assignRoles(given: Scene, options: RoleOptions, warn?: Warn, origins?: Origins): Cast {
  const whole = options.up === "z" ? withZUpright(given) : given;
  const names = new Names(whole, origins?.tree);
  const hidden = names.pickedBy("hide", options.hide);
  const noCast = names.pickedBy("skip-caster", options.skipCaster);
  const kept = names.pickedBy("keep-caster", options.keepCaster);
  const noReceive = names.pickedBy("skip-receiver", options.skipReceiver);

  const glass = new Set(
    instancesWhere(whole, (mesh, i) => !!origins?.clear?.has(mesh) && !hidden.has(i) && !kept.has(i)),
  );
  const shown = instancesWhere(whole, (_, i) => !hidden.has(i) && !glass.has(i));
  if (shown.length === 0) {
    const cause = glass.size > 0
      ? `every surface is clear, or below its alpha cut-off. ${undoing(names, glass)}`
      : "--hide picks everything. Give it a narrower name.";
    throw new InputError(`${origins ? "nothing" : "Nothing"} is left to draw: ${cause}`);
  }
  const parted = origins && partSky(whole, shown, noCast);
  const joined = parted && !kept.has(parted.ground) ? parted : undefined;
  const scene = joined?.scene ?? whole;
  const allSkies = origins ? findSkies(scene, shown.filter((i) => i !== parted?.ground)) : new Set<number>();
  if (joined) allSkies.add(joined.sky);
  const skies = allSkies.difference(kept);
  const inside = shown.filter((i) => !allSkies.has(i));
  const outlines = origins ? findOutlines(scene, inside).difference(kept) : new Set<number>();
  const baked = !!origins && isBaked(scene, inside.filter((i) => !outlines.has(i) && i !== parted?.ground));

  const named = (instance: number): number => instance === joined?.sky ? joined.ground : instance;
  const backdrop = "so it casts no shadow and is left out of the fit and the score";
  const note = (found: ReadonlySet<number>, what: string) =>
    found.size > 0 && warn?.(`${what}. ${undoing(names, new Set([...found].map(named)))}`);
  note(
    glass,
    `clear glass, and whatever is wholly below its alpha cut-off, is left out: ${counted(glass.size, "surface")}`,
  );
  const apart = joined ? ". Shadows still fall on the ground that is joined to it" : "";
  note(skies, `a shell round everything else is taken for a sky, ${backdrop}${apart}`);
  note(outlines, `an inside-out shell is taken for an outline, ${backdrop}`);
  if (baked) {
    warn?.(
      "most of it is unlit, as a level with baked light is, and could show no shadows. It is therefore shaded and " +
        "scored as if it were matt. Shadows that are painted into its textures show in pictures, but are not scored.",
    );
  }
  if (origins && warn) noteColliders(names, shown.filter((i) => !kept.has(i)), warn);

  const backdrops = skies.union(outlines);
  const isAsGiven = shown.length === scene.instanceMeshes.length && !baked &&
    noCast.size + noReceive.size + backdrops.size === 0;
  const drawn = joined ? [...shown, joined.sky] : shown;
  const variantOf = variants();
  const shadedOf = shadedVariants();
  const assigned = isAsGiven ? scene : withInstances(scene, drawn, (i) => {
    const mesh = scene.meshes[scene.instanceMeshes[i]];
    const receives = !noReceive.has(i) && !backdrops.has(i);
    // Ground that shares a sky's material is unlit only for the sky's sake.
    const shaded = (baked || i === joined?.ground) && receives && !allSkies.has(i) ? shadedOf(mesh) : mesh;
    return variantOf(shaded, kept.has(i) || !noCast.has(i) && !backdrops.has(i), receives);
  });
  const cast = { scene: assigned, names, drawn: drawn.map(named) };
  known.set(assigned.instanceMeshes, cast);
  return cast;
}
