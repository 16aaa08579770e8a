// Cameras and the sun. Both point along their node's -Z axis, and ignore its scale.
import type { Camera } from "../cascades/frustum.ts";
import { add, length, normalize, perAxis, type Vec3 } from "../cascades/vector.ts";
import type { Scene, SceneCamera } from "../scene/scene.ts";
import type { Matrix } from "./matrices.ts";
import { examples, type Notes } from "./notes.ts";
import { labelOf } from "./problems.ts";
import type { Rig } from "./rig.ts";
import type { Gltf } from "./schema.ts";

/** Below this, the squares of a vector's components underflow a double. */
const LEAST_LENGTH = 1e-150;

type Lens = Pick<Camera, "fov" | "ortho" | "near" | "far">;

/** Used only if an orthographic camera is turned into a perspective one. */
const SPARE_FOV = 60;

/** Where a node turns one of its axes, or `sign` times the world's own axis if its scale is zero. */
function directionOf(matrix: Matrix, axis: number, sign: number): Vec3 {
  const direction = perAxis((i) => sign * matrix[4 * axis + i] + 0);
  const size = length(direction);
  return size > LEAST_LENGTH && size < Infinity ? normalize(direction) : perAxis((i) => i === axis ? sign : 0);
}

/** A camera's lens, or why it cannot be used. */
function lensOf({ type, perspective, orthographic }: Gltf["cameras"][number]): Lens | string {
  const projection = type === "perspective" ? perspective : orthographic;
  if (!projection) return `it has no "${type}" property`;
  const { znear: near, zfar: far = Infinity } = projection;
  if (near >= far) return `znear ${near} is not less than zfar ${far}`;
  if ("ymag" in projection) {
    const ortho = 2 * Math.abs(projection.ymag);
    if (!(ortho > 0 && ortho < Infinity)) return `ymag is ${projection.ymag}`;
    return near >= 0 ? { fov: SPARE_FOV, ortho, near, far } : `znear ${near} is negative`;
  }
  const fov = projection.yfov * 180 / Math.PI;
  if (!(fov > 0 && fov < 180)) return `yfov ${projection.yfov} is not between 0 and π radians`;
  return near > 0 ? { fov, near, far } : `znear ${near} is not above 0`;
}

const isPlaced = (node: number, rig: Rig, notes: Notes): boolean =>
  notes.unlessFlawed("node", () => rig.checkedWorldFromNode(node, 0)) !== undefined;

/** The cameras on `nodes`, in the order of the file's list of cameras, each with a name of its own. */
export function readCameras(gltf: Gltf, nodes: readonly number[], rig: Rig, notes: Notes): SceneCamera[] {
  const cameraOf = (node: number): number => gltf.nodes[node].camera!;
  const holders = nodes.filter((node) => cameraOf(node) !== undefined).sort((a, b) => cameraOf(a) - cameraOf(b));
  const cameras = new Map<string, SceneCamera>();
  const skipped = new Set<string>();
  for (const node of holders) {
    const definition = gltf.cameras[cameraOf(node)];
    const lens = lensOf(definition);
    if (typeof lens === "string") {
      skipped.add(`${labelOf("cameras", cameraOf(node), definition.name)}: ${lens}`);
      continue;
    }
    if (!isPlaced(node, rig, notes)) continue;
    const given = [definition.name, gltf.nodes[node].name].filter(Boolean) as string[];
    let name = given.find((name) => !cameras.has(name)) ?? `${given[0] ?? "camera"}-${cameras.size}`;
    while (cameras.has(name)) name += "+";
    cameras.set(name, {
      name,
      duration: rig.duration(node),
      at(time: number): Camera {
        const matrix = rig.worldFromNode(node, time);
        const eye = perAxis((i) => matrix[12 + i]);
        return { eye, target: add(eye, directionOf(matrix, 2, -1)), up: directionOf(matrix, 1, 1), ...lens };
      },
    });
  }
  if (skipped.size > 0) notes.warn(`skipped ${examples([...skipped])}.`);
  return [...cameras.values()];
}

/** The way that the first directional light on `nodes` travels, if there is one. */
export function readSun(gltf: Gltf, nodes: readonly number[], rig: Rig, notes: Notes): Scene["sunAt"] {
  const lights = gltf.extensions?.KHR_lights_punctual?.lights ?? [];
  const holder = nodes.find((node) =>
    lights[gltf.nodes[node].extensions?.KHR_lights_punctual?.light ?? -1]?.type === "directional" &&
    isPlaced(node, rig, notes)
  );
  if (holder === undefined) return undefined;
  return (time) => directionOf(rig.worldFromNode(holder, time), 2, -1);
}
