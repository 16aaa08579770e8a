// Which instances are drawn, cast shadows and receive them: as the user says, and otherwise as they appear to be meant.
import { InputError } from "../../errors.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { instancesWhere, withInstances } from "../instances.ts";
import type { Scene } from "../scene.ts";
import { withZUpright } from "../up_axis.ts";
import { counted, type Warn } from "../wording.ts";
import { Names, type NodeTree } from "./names.ts";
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

const MOST_FLAGS = 6;

function undoing(names: Names, instances: ReadonlySet<number>): string {
  const words = names.wordsFor(instances);
  const flags = words.slice(0, MOST_FLAGS).map((word) => `--keep-caster ${word}`).join(" ");
  const more = words.length > MOST_FLAGS ? `, and likewise for ${counted(words.length - MOST_FLAGS, "more name")}` : "";
  return `To undo that, give ${flags}${more}.`;
}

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

/** Applies `options`. Only a file, which has `origins`, is searched for skies and outlines. */
export function assignRoles(given: Scene, options: RoleOptions, warn?: Warn, origins?: Origins): Cast {
  const scene = options.up === "z" ? withZUpright(given) : given;
  const names = new Names(scene, origins?.tree);
  const hidden = names.pickedBy("hide", options.hide);
  const noCast = names.pickedBy("skip-caster", options.skipCaster);
  const kept = names.pickedBy("keep-caster", options.keepCaster);
  const noReceive = names.pickedBy("skip-receiver", options.skipReceiver);

  const glass = new Set(
    instancesWhere(scene, (mesh, i) => !!origins?.clear?.has(mesh) && !hidden.has(i) && !kept.has(i)),
  );
  const drawn = instancesWhere(scene, (_, i) => !hidden.has(i) && !glass.has(i));
  if (drawn.length === 0) {
    const cause = glass.size > 0
      ? `every surface is clear, or below its alpha cut-off. ${undoing(names, glass)}`
      : "--hide picks everything. Give it a narrower name.";
    throw new InputError(`${origins ? "nothing" : "Nothing"} is left to draw: ${cause}`);
  }
  const allSkies = origins ? findSkies(scene, drawn) : new Set<number>();
  const skies = allSkies.difference(kept);
  const outlines = origins
    ? findOutlines(scene, drawn.filter((i) => !allSkies.has(i))).difference(kept)
    : new Set<number>();

  const backdrop = "so it casts no shadow and is left out of the fit and the score";
  const note = (found: ReadonlySet<number>, what: string) =>
    found.size > 0 && warn?.(`${what}. ${undoing(names, found)}`);
  note(
    glass,
    `clear glass, and whatever is wholly below its alpha cut-off, is left out: ${counted(glass.size, "surface")}`,
  );
  note(skies, `a shell round everything else is taken for a sky, ${backdrop}`);
  note(outlines, `an inside-out shell is taken for an outline, ${backdrop}`);

  const backdrops = skies.union(outlines);
  if (drawn.length === scene.instanceMeshes.length && noCast.size + noReceive.size + backdrops.size === 0) {
    return { scene, names, drawn };
  }
  const variantOf = variants();
  const assigned = withInstances(scene, drawn, (i) => {
    const casts = kept.has(i) || !noCast.has(i) && !backdrops.has(i);
    return variantOf(scene.meshes[scene.instanceMeshes[i]], casts, !noReceive.has(i) && !backdrops.has(i));
  });
  return { scene: assigned, names, drawn };
}
