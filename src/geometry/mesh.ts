// Meshes and their instances as plain data. Nothing here touches the GPU or the file system.

/** An 8-bit sRGB image with straight alpha, top row first, and how it is sampled. */
export interface Texture {
  width: number;
  height: number;
  rgba: Uint8Array;
  /** Along u and v. Defaults to `repeat`. */
  wrap?: readonly [GPUAddressMode, GPUAddressMode];
  /** Magnify without smoothing. */
  nearest?: boolean;
}

/** How a surface looks. Meshes may share one, and materials may share a texture. */
export interface Material {
  name?: string;
  /** Linear RGBA. It multiplies the texture and the vertex colours. */
  color: readonly [number, number, number, number];
  texture?: Texture;
  /** From 0 (a small, bright highlight) to 1 (a faint, wide one). Defaults to 0.8. */
  roughness?: number;
  /** Whether the camera sees back faces. Light is blocked from both sides either way. */
  doubleSided?: boolean;
  /** Where alpha is below this there is no surface, for the camera and the sun alike. */
  alphaCutoff?: number;
  /** Draws a grid line at each whole u and v. */
  grid?: boolean;
  /** Shows its colour as it is: no light or shadow falls on it, so it is not scored. It still casts. */
  unlit?: boolean;
  /** Linear RGB that the surface gives off, in light and shadow alike. It multiplies `emissiveTexture`. */
  emissive?: readonly [number, number, number];
  emissiveTexture?: Texture;
}

/** The joints that move each vertex, by linear blend skinning. Every vertex has the same number, usually four. */
export interface Skin {
  /** Indices into a pose's joints. */
  joints: Uint8Array | Uint16Array | Uint32Array;
  /** Each joint's share, which is not negative. They are scaled to add up to 1. A vertex with none follows joint 0. */
  weights: Float32Array;
}

/** A morph target: what is added to each vertex at a weight of 1, before it is skinned. */
export interface Morph {
  positions: Float32Array;
  normals?: Float32Array;
}

/** How a mesh with a skin or morph targets is bent. */
export interface Pose {
  /**
   * Sixteen numbers for each joint, column by column. A matrix takes the mesh's vertices to where the joint now puts
   * them, in the instance's own space. In glTF's terms it is the joint's transform times its inverse bind matrix.
   */
  joints?: ArrayLike<number>;
  /** One for each morph target. */
  weights?: ArrayLike<number>;
}

/** Indexed triangles, counter-clockwise from the front, with one material. */
export interface Mesh {
  name?: string;
  /** x, y, z per vertex. */
  positions: Float32Array;
  indices: Uint32Array;
  /** x, y, z per vertex. Without them the mesh is shaded flat. */
  normals?: Float32Array;
  /** u, v per vertex. */
  uvs?: Float32Array;
  /** Linear r, g, b, a per vertex. */
  colors?: Float32Array;
  /** Defaults to opaque light grey. */
  material?: Material;
  /** False leaves it out of the maps and the rays. The camera still sees it. */
  casts?: boolean;
  /** False lights it wherever it faces the sun, and leaves it out of the fit and the score. */
  receives?: boolean;
  /** Its vertices are those of one moment of an animation, so a made-up path takes no account of it. */
  deforms?: boolean;
  /** With a skin or morph targets, `positions` are those at rest, and the mesh can be posed. */
  skin?: Skin;
  morphs?: readonly Morph[];
}

export type Triangles = Pick<Mesh, "positions" | "indices">;

/** A vertex attribute's data and its numbers per vertex. */
export type Stream = readonly [data: ArrayLike<number>, width: number];

/** Numbers per transform: the three rows of a 3×4 world-from-object matrix, translation last in each. */
export const TRANSFORM_LENGTH = 12;

/** Meshes and the places where they stand. */
export interface Geometry {
  meshes: readonly Mesh[];
  /** For each instance, an index into `meshes`. */
  instanceMeshes: Uint32Array;
  /** For each instance, twelve numbers: the three rows of its 3×4 world-from-object matrix. */
  transforms: Float64Array;
}

export const WHITE_TEXTURE: Texture = { width: 1, height: 1, rgba: new Uint8Array([255, 255, 255, 255]) };
export const DEFAULT_MATERIAL: Material = { color: [0.8, 0.8, 0.8, 1] };

export const isCutOut = (mesh: Mesh): boolean => mesh.material?.alphaCutoff !== undefined;

/** The triangles in a scene, counting each instance. */
export function triangleCount({ meshes, instanceMeshes }: Geometry): number {
  return instanceMeshes.reduce((sum, mesh) => sum + meshes[mesh].indices.length / 3, 0);
}
