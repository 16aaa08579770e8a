// A scene as plain data: geometry, with cameras, a sun and their movement.
import type { Camera } from "../cascades/frustum.ts";
import type { Vec3 } from "../cascades/vector.ts";
import type { Geometry, Mesh, Pose } from "../geometry/mesh.ts";

/** The instances that move, and where they are at any time. */
export interface Motion {
  instances: Uint32Array;
  /** One transform for each of `instances`, at `time` in seconds. */
  transformsAt(time: number): Float64Array;
  /** For each of `instances`, 1 if it is there at `time`, and otherwise 0. By default they all always are. */
  shownAt?(time: number): Uint8Array;
}

/** How a mesh bends. */
export interface Animation {
  /** What the mesh is posed from. The mesh's own arrays hold its shape at one moment. */
  rest: Pick<Mesh, "positions" | "indices" | "normals" | "skin" | "morphs">;
  /** The next call may overwrite the result. */
  poseAt(time: number): Pose;
}

export interface SceneMesh extends Mesh {
  animation?: Animation;
}

/** A named camera, which may move. */
export interface SceneCamera {
  name: string;
  /** The seconds that its path lasts; 0 if it stands still. */
  duration: number;
  at(time: number): Camera;
}

/** Everything that can be drawn: geometry, cameras, the sun and their movement. */
export interface Scene extends Geometry {
  name: string;
  meshes: readonly SceneMesh[];
  /** The first is the default. With none, a walk through a level or an overview of a model is made up. */
  cameras?: readonly SceneCamera[];
  /** The way the light travels at `time` in seconds. */
  sunAt?(time: number): Vec3;
  motion?: Motion;
  /** Whether its unit is meant to be a metre, as glTF's is. A made-up walk then prefers a person's real height. */
  inMetres?: boolean;
}
