// A plain scene as a .glb file, for an engine's own loader.

import { Document, type mat4, type Material as GltfMaterial, WebIO } from "@gltf-transform/core";
import { encode } from "fast-png";
import { cross, normalize, subtract, type Vec3 } from "../../src/cascades/vector.ts";
import type { Material, Mesh } from "../../src/geometry/mesh.ts";
import type { Scene } from "../../src/scene/scene.ts";
import { batchesOf } from "../peers/batches.ts";
import { ALBEDO } from "../peers/peer.ts";
import { plainScene } from "../peers/plain_scene.ts";

/** glTF's numbers for a sampler's modes. */
const WRAPS = { "repeat": 10497, "mirror-repeat": 33648, "clamp-to-edge": 33071 } as const;
const FILTERS = { nearest: 9728, linear: 9729 } as const;

/** A mesh that has no normals gets flat ones, as glTF asks. */
function withNormals(mesh: Mesh): Mesh {
  if (mesh.normals) return mesh;
  const spread = (data: Float32Array, width: number) =>
    new Float32Array(mesh.indices.length * width).map((_, i) =>
      data[mesh.indices[Math.floor(i / width)] * width + i % width]
    );
  const positions = spread(mesh.positions, 3);
  const normals = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at += 9) {
    const [a, b, c] = [0, 3, 6].map((i): Vec3 => [positions[at + i], positions[at + i + 1], positions[at + i + 2]]);
    const normal = normalize(cross(subtract(b, a), subtract(c, a))).map((part) => part || 0);
    normals.set([...normal, ...normal, ...normal], at);
  }
  return { ...mesh, positions, normals, uvs: mesh.uvs && spread(mesh.uvs, 2), indices: mesh.indices.map((_, i) => i) };
}

/** Matt and grey. A cut-out has no mipmaps, so that its holes are cut at full resolution, as they are in the truth. */
function materialOf(file: Document, { doubleSided = false, texture, alphaCutoff }: Material) {
  const material = file.createMaterial().setBaseColorFactor([ALBEDO, ALBEDO, ALBEDO, 1]).setMetallicFactor(0)
    .setDoubleSided(doubleSided);
  if (!texture) return material;
  const { wrap: [u, v] = ["repeat", "repeat"], nearest } = texture;
  const filter = nearest ? FILTERS.nearest : FILTERS.linear;
  const { width, height, rgba } = texture;
  const image = file.createTexture().setMimeType("image/png").setImage(encode({ width, height, data: rgba }));
  material.setAlphaMode("MASK").setAlphaCutoff(alphaCutoff!).setBaseColorTexture(image);
  material.getBaseColorTextureInfo()!.setWrapS(WRAPS[u]).setWrapT(WRAPS[v]).setMinFilter(filter).setMagFilter(filter);
  return material;
}

/** The scene that an engine and its model both draw. */
export function checkedScene(scene: Scene, time: number, warn: (message: string) => void): Scene {
  const plain = plainScene(scene, time, warn);
  return { ...plain, meshes: plain.meshes.map(withNormals) };
}

/** `checked` is from `checkedScene`. */
export async function levelOf(checked: Scene): Promise<Uint8Array> {
  const file = new Document();
  const buffer = file.createBuffer();
  const scene = file.createScene();
  const materials = new Map<Material, GltfMaterial>();
  const accessor = (type: "SCALAR" | "VEC2" | "VEC3", array: Float32Array | Uint32Array) =>
    file.createAccessor("", buffer).setType(type).setArray(array.slice());
  for (const batch of batchesOf(checked)) {
    const { positions, normals, uvs, indices, material } = batch.mesh;
    const primitive = file.createPrimitive().setIndices(accessor("SCALAR", indices))
      .setAttribute("POSITION", accessor("VEC3", positions)).setAttribute("NORMAL", accessor("VEC3", normals!))
      .setMaterial(materials.getOrInsertComputed(material!, () => materialOf(file, material!)));
    if (uvs) primitive.setAttribute("TEXCOORD_0", accessor("VEC2", uvs));
    const mesh = file.createMesh().addPrimitive(primitive);
    for (const matrix of batch.matrices) scene.addChild(file.createNode().setMesh(mesh).setMatrix(matrix as mat4));
  }
  file.getRoot().setDefaultScene(scene);
  return await new WebIO().writeBinary(file);
}
