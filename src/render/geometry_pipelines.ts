// The pipelines that draw meshes into the G-buffer, each compiled for just what its mesh has.
import { isCutOut, type Mesh, type Stream } from "../geometry/mesh.ts";
import { slotsLayout } from "../gpu/draws/merger.ts";
import { RECORD_LAYOUT } from "../gpu/draws/records.ts";
import { renderPipeline } from "../gpu/pipelines.ts";
import { receives } from "../rays/tlas/placed_mesh.ts";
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
  attributes.push({ shaderLocation: 7, offset: 4 * floats, format: "float32" });
  return { arrayStride: 4 * floats + 4, attributes };
}

export class GeometryPipelines {
  /** One mesh for each set of features. */
  readonly #kinds = new Map<string, Mesh>();
  readonly #pipelines = new Map<Mesh, Map<string, GPURenderPipeline>>();

  constructor(
    readonly device: GPUDevice,
    readonly groups: GPUBindGroupLayout[],
    readonly formats: GPUTextureFormat[],
  ) {}

  /** The mesh that stands for all those with the same pipelines as `mesh`. */
  kindOf(mesh: Mesh): Mesh {
    const key = Object.values(featuresOf(mesh)).join();
    return this.#kinds.get(key) ?? this.#kinds.set(key, mesh).get(key)!;
  }

  of(kind: Mesh, cullMode: GPUCullMode, mirrored: boolean, slotted: boolean): GPURenderPipeline {
    const { device } = this;
    const ofKind = this.#pipelines.get(kind) ?? this.#pipelines.set(kind, new Map()).get(kind)!;
    const key = cullMode + mirrored + slotted;
    if (!ofKind.has(key)) {
      const code = SHADERS.link("render/geometry", { constants: featuresOf(kind) });
      const groups = slotted ? [...this.groups, slotsLayout(device)] : this.groups;
      const pipeline = renderPipeline(device, { label: "geometry", code, groups }, {
        buffers: slotted ? [vertexLayout(kind)] : [vertexLayout(kind), RECORD_LAYOUT],
        vertex: slotted ? "slottedVertex" : "vertexMain",
        fragment: this.formats.length > 1 ? "emissiveFragment" : "fragmentMain",
        targets: this.formats.map((format) => ({ format })),
        primitive: { cullMode, frontFace: mirrored ? "cw" : "ccw" },
        depthStencil: { format: DEPTH_FORMAT, depthWriteEnabled: true, depthCompare: "greater" },
      });
      ofKind.set(key, pipeline);
    }
    return ofKind.get(key)!;
  }
}
