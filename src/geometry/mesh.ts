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
  /** Its vertices depend on the time at which the scene was loaded, so a made-up path takes no account of it. */
  deforms?: boolean;
}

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

/** The triangles in a scene, counting each instance. */
export function triangleCount({ meshes, instanceMeshes }: Geometry): number {
  return instanceMeshes.reduce((sum, mesh) => sum + meshes[mesh].indices.length / 3, 0);
}
