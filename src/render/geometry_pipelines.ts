// The pipelines that draw meshes into the surface buffer, each compiled for just what its mesh has.
import type { Stream } from "../gpu/mesh_buffers.ts";
import { renderPipeline } from "../gpu/pipelines.ts";
import { isCutOut } from "../rays/alpha_masks.ts";
import { receives } from "../rays/instance_tree.ts";
import type { Mesh } from "../scene/scene.ts";
import { RECORD_LAYOUT } from "../shadows/casters/draw_list.ts";
import { isEmissive } from "./materials.ts";
import { SHADERS } from "./shaders.ts";
import { DEPTH_FORMAT } from "./targets.ts";

/** What a mesh needs of the shader. */
function featuresOf(mesh: Mesh) {
  return {
    NORMALS: !!mesh.normals,
    TEXTURED: !!mesh.material?.texture,
    GRID: !!mesh.material?.grid,
    VERTEX_COLORS: !!mesh.colors,
    CUT_OUT: isCutOut(mesh),
    RECEIVES: receives(mesh),
    UNLIT: !!mesh.material?.unlit,
    EMISSIVE_TEXTURE: isEmissive(mesh) && !!mesh.material?.emissiveTexture,
  };
}

/** Position, normal, texture coordinates and colour, where the shader needs them. */
export function streamsOf(mesh: Mesh): (Stream | undefined)[] {
  const { positions, normals, uvs, colors } = mesh;
  const { TEXTURED, GRID, EMISSIVE_TEXTURE } = featuresOf(mesh);
  const mapped: Stream | undefined = TEXTURED || GRID || EMISSIVE_TEXTURE
    ? [uvs ?? new Float32Array(positions.length / 3 * 2), 2]
    : undefined;
  return [[positions, 3], normals && [normals, 3], mapped, colors && [colors, 4]];
}

function vertexLayout(mesh: Mesh): GPUVertexBufferLayout {
  let floats = 0;
  const attributes = streamsOf(mesh).map((stream, i): GPUVertexAttribute => ({
    shaderLocation: i && 3 + i,
    offset: stream ? 4 * ((floats += stream[1]) - stream[1]) : 0,
    format: stream ? `float32x${stream[1] as 2 | 3 | 4}` : "float32",
  }));
  return { arrayStride: 4 * floats, attributes };
}

export class GeometryPipelines {
  readonly #features = new Map<Mesh, string>();
  readonly #pipelines = new Map<string, GPURenderPipeline>();

  constructor(
    readonly device: GPUDevice,
    readonly groups: GPUBindGroupLayout[],
    readonly formats: GPUTextureFormat[],
  ) {}

  of(mesh: Mesh, cullMode: GPUCullMode, mirrored: boolean): GPURenderPipeline {
    if (!this.#features.has(mesh)) this.#features.set(mesh, Object.values(featuresOf(mesh)).map(Number).join(""));
    const key = this.#features.get(mesh) + cullMode + mirrored;
    if (!this.#pipelines.has(key)) {
      const code = SHADERS.link("render/geometry", { constants: featuresOf(mesh) });
      const program = { label: "geometry", code, groups: this.groups };
      const pipeline = renderPipeline(this.device, program, {
        buffers: [vertexLayout(mesh), RECORD_LAYOUT],
        fragment: this.formats.length > 1 ? "emissiveFragment" : "fragmentMain",
        targets: this.formats.map((format) => ({ format })),
        primitive: { cullMode, frontFace: mirrored ? "cw" : "ccw" },
        depthStencil: { format: DEPTH_FORMAT, depthWriteEnabled: true, depthCompare: "greater" },
      });
      this.#pipelines.set(key, pipeline);
    }
    return this.#pipelines.get(key)!;
  }
}
