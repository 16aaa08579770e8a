// The parts of glTF 2.0 that are drawn, with the specification's defaults. Parsing drops everything else, and
// guarantees that every reference names an entry that exists.
import { z } from "zod";

const whole = z.int().min(0);
const offset = whole.default(0);
const name = z.string().optional().catch(undefined);
const numbers = (length: number) => z.array(z.number()).length(length);
const list = <T extends z.ZodType>(entry: T) => z.array(entry).default([]);
const extensions = <T extends z.ZodRawShape>(shape: T) => z.object(shape).partial().optional();

/** The schema of a file whose top-level lists, and list of `lights`, have the lengths that `lengthOf` gives. */
export function gltfSchema(lengthOf: (list: string) => number) {
  const ref = (list: string) => whole.lt(lengthOf(list), `the file's "${list}" list has length ${lengthOf(list)}`);
  const [accessor, bufferView, node] = [ref("accessors"), ref("bufferViews"), ref("nodes")];
  const attributes = z.record(z.string(), accessor);
  const range = { buffer: ref("buffers"), byteOffset: offset, byteLength: whole };
  const meshopt = z.object({
    ...range,
    byteStride: whole.min(1).max(256),
    count: whole,
    mode: z.enum(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
    filter: z.enum(["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"]).default("NONE"),
  });
  const textureInfo = z.object({
    index: ref("textures"),
    texCoord: offset,
    extensions: extensions({
      KHR_texture_transform: z.object({
        offset: numbers(2).default([0, 0]),
        rotation: z.number().default(0),
        scale: numbers(2).default([1, 1]),
        texCoord: whole.optional(),
      }),
    }),
  }).optional();
  const color = numbers(4).default([1, 1, 1, 1]);
  const imageSource = z.object({ source: ref("images") });
  const one = z.number().default(1);

  return z.object({
    buffers: list(z.object({ uri: z.string().optional(), byteLength: whole })),
    bufferViews: list(z.object({
      ...range,
      byteStride: whole.max(252).optional(),
      extensions: extensions({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }),
    })),
    accessors: list(z.object({
      bufferView: bufferView.optional(),
      byteOffset: offset,
      componentType: z.literal([5120, 5121, 5122, 5123, 5125, 5126]),
      normalized: z.boolean().default(false),
      count: whole,
      type: z.enum(["SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"]),
      sparse: z.object({
        count: whole,
        indices: z.object({ bufferView, byteOffset: offset, componentType: z.literal([5121, 5123, 5125]) }),
        values: z.object({ bufferView, byteOffset: offset }),
      }).optional(),
    })),
    images: list(z.object({ name, uri: z.string().optional(), bufferView: bufferView.optional() })),
    samplers: list(z.object({ magFilter: whole, wrapS: whole, wrapT: whole }).partial()),
    textures: list(z.object({
      name,
      source: ref("images").optional(),
      sampler: ref("samplers").optional(),
      extensions: z.looseObject({
        EXT_texture_webp: imageSource,
        EXT_texture_avif: imageSource,
        KHR_texture_basisu: imageSource,
      }).partial().optional(),
    })),
    materials: list(z.object({
      name,
      pbrMetallicRoughness: z.object({
        baseColorFactor: color,
        baseColorTexture: textureInfo,
        roughnessFactor: one,
        metallicFactor: one,
        metallicRoughnessTexture: z.unknown().optional(),
      }).prefault({}),
      emissiveFactor: numbers(3).default([0, 0, 0]),
      emissiveTexture: textureInfo,
      alphaMode: z.enum(["OPAQUE", "MASK", "BLEND"]).default("OPAQUE"),
      alphaCutoff: z.number().default(0.5),
      doubleSided: z.boolean().default(false),
      extensions: extensions({
        KHR_materials_pbrSpecularGlossiness: z.object({
          diffuseFactor: color,
          diffuseTexture: textureInfo,
          glossinessFactor: one,
        }),
        KHR_materials_emissive_strength: z.object({ emissiveStrength: one }),
        KHR_materials_transmission: z.object({
          transmissionFactor: z.number().default(0),
          transmissionTexture: textureInfo,
        }),
        KHR_materials_unlit: z.object({}),
      }),
    })),
    meshes: list(z.object({
      name,
      weights: z.array(z.number()).optional(),
      primitives: list(z.object({
        attributes,
        indices: accessor.optional(),
        material: ref("materials").optional(),
        mode: whole.max(6).default(4),
        targets: list(attributes),
        extensions: extensions({
          KHR_draco_mesh_compression: z.object({ bufferView, attributes: z.record(z.string(), whole) }),
        }),
      })),
    })),
    skins: list(z.object({ joints: z.array(node), inverseBindMatrices: accessor.optional() })),
    cameras: list(z.object({
      name,
      type: z.enum(["perspective", "orthographic"]),
      perspective: z.object({ yfov: z.number(), znear: z.number(), zfar: z.number().optional() }).optional(),
      orthographic: z.object({ ymag: z.number(), znear: z.number(), zfar: z.number() }).optional(),
    })),
    nodes: list(
      z.object({
        name,
        children: z.array(node),
        matrix: numbers(16),
        translation: numbers(3),
        rotation: numbers(4),
        scale: numbers(3),
        weights: z.array(z.number()),
        mesh: ref("meshes"),
        skin: ref("skins"),
        camera: ref("cameras"),
        extensions: extensions({
          EXT_mesh_gpu_instancing: z.object({ attributes }),
          KHR_lights_punctual: z.object({ light: ref("lights") }),
          KHR_node_visibility: z.object({ visible: z.boolean().default(true) }),
        }),
      }).partial(),
    ),
    animations: list(z.object({
      name,
      channels: list(z.object({
        sampler: whole,
        target: z.object({
          node: node.optional(),
          path: z.string(),
          extensions: extensions({ KHR_animation_pointer: z.object({ pointer: z.string() }) }),
        }),
      })),
      samplers: list(z.object({
        input: accessor.optional(),
        output: accessor.optional(),
        interpolation: z.enum(["STEP", "LINEAR", "CUBICSPLINE"]).default("LINEAR"),
      })),
    })),
    scenes: list(z.object({ name, nodes: list(node) })),
    scene: ref("scenes").optional(),
    extensions: extensions({ KHR_lights_punctual: z.object({ lights: list(z.object({ type: z.string() })) }) }),
  });
}

export type Gltf = z.infer<ReturnType<typeof gltfSchema>>;
export type GltfAccessor = Gltf["accessors"][number];
export type GltfMaterial = Gltf["materials"][number];
export type GltfNode = Gltf["nodes"][number];
export type GltfPrimitive = Gltf["meshes"][number]["primitives"][number];
export type GltfTextureInfo = NonNullable<GltfMaterial["pbrMetallicRoughness"]["baseColorTexture"]>;
