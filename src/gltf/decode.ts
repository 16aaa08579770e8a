// From buffers to one typed array per accessor. glTF-Transform does the work: interleaving, sparse values, Draco and
// meshopt. It is shown only this layer of the file, because its scene graph splits node matrices into translation,
// rotation and scale, which loses shear and zero scales. It trusts what it reads, so each claim is checked first.
import { type GLTF, Logger, type TypedArray, WebIO } from "@gltf-transform/core";
import { messageOf } from "../errors.ts";
import { checkAccessors, sparseIndices } from "./accessor_checks.ts";
import { emptyView, meshoptOf } from "./buffers.ts";
import { codecFile } from "./codec_files.ts";
import { prepareDraco } from "./draco.ts";
import type { Notes } from "./notes.ts";
import { invalid } from "./problems.ts";
import type { Gltf, GltfPrimitive } from "./schema.ts";
import type { Bytes } from "./source.ts";

const MESHOPT = "EXT_meshopt_compression";
const DRACO = "KHR_draco_mesh_compression";

/** A silent reader with the decoders that `extensions` need, and no others: they are slow to load. */
async function readerFor(extensions: readonly string[]): Promise<WebIO> {
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  if (extensions.length === 0) return io;
  const { EXTMeshoptCompression, KHRDracoMeshCompression } = await import("@gltf-transform/extensions");
  io.registerExtensions([EXTMeshoptCompression, KHRDracoMeshCompression]);
  if (extensions.includes(MESHOPT)) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  }
  if (extensions.includes(DRACO)) {
    // @ts-types="@types/draco3dgltf"
    const { default: draco } = await import("draco3dgltf");
    const options = { wasmBinary: await codecFile("draco.wasm"), print() {}, printErr() {} };
    io.registerDependencies({ "draco3d.decoder": await draco.createDecoderModule(options) });
  }
  return io;
}

/** The parts of a file that one decoding reads. */
interface Layer extends Pick<Gltf, "bufferViews" | "accessors"> {
  /** Those that Draco compresses. */
  primitives: readonly GltfPrimitive[];
}

const extensionsOf = ({ bufferViews, primitives }: Layer): string[] => [
  ...bufferViews.some(meshoptOf) ? [MESHOPT] : [],
  ...primitives.length > 0 ? [DRACO] : [],
];

/** Gives the layer's arrays, or the reason that it cannot. */
async function decodeLayer(io: WebIO, layer: Layer, buffers: readonly Bytes[]): Promise<TypedArray[] | string> {
  const json = {
    asset: { version: "2.0" },
    extensionsUsed: extensionsOf(layer),
    buffers: buffers.map((bytes, i) => ({ uri: `${i}`, byteLength: bytes.length })),
    bufferViews: layer.bufferViews.map((view) => ({
      ...view,
      byteStride: view.byteStride || undefined,
      extensions: { [MESHOPT]: meshoptOf(view) },
    })),
    accessors: layer.accessors,
    meshes: layer.primitives.map(({ attributes, indices, extensions }) => ({
      primitives: [{ attributes, indices, extensions }],
    })),
  } satisfies GLTF.IGLTF;
  try {
    const document = await io.readJSON({ json, resources: Object.fromEntries(buffers.entries()) });
    return document.getRoot().listAccessors().map((accessor) => accessor.getArray() ?? new Float32Array());
  } catch (error) {
    return `${json.extensionsUsed.join(" or ") || "accessor"} data cannot be decoded (${messageOf(error)})`;
  }
}

/** A Draco primitive with only the view and the accessors that it uses. */
function alone({ accessors, bufferViews }: Gltf, primitive: GltfPrimitive): Layer {
  const draco = primitive.extensions![DRACO]!;
  const semantics = Object.keys(draco.attributes);
  const used = [primitive.indices!, ...semantics.map((semantic) => primitive.attributes[semantic])];
  const attributes = Object.fromEntries(semantics.map((semantic, i) => [semantic, i + 1]));
  return {
    bufferViews: [bufferViews[draco.bufferView]],
    accessors: used.map((index) => ({ ...accessors[index], bufferView: undefined, sparse: undefined })),
    primitives: [{ ...primitive, indices: 0, attributes, extensions: { [DRACO]: { ...draco, bufferView: 0 } } }],
  };
}

/** Tries each compressed view and primitive by itself, and empties those that fail. */
async function dropDamaged(
  io: WebIO,
  gltf: Gltf,
  layer: Layer,
  buffers: readonly Bytes[],
  notes: Notes,
): Promise<void> {
  const fails = async (part: Layer, view: number): Promise<boolean> => {
    const result = await decodeLayer(io, part, buffers);
    if (typeof result === "string") notes.flaw("data", `in bufferViews[${view}], the ${result}`);
    return typeof result === "string";
  };
  for (const [i, view] of gltf.bufferViews.entries()) {
    if (meshoptOf(view) && await fails({ bufferViews: [view], accessors: [], primitives: [] }, i)) {
      gltf.bufferViews[i] = emptyView();
    }
  }
  for (const primitive of layer.primitives) {
    if (await fails(alone(gltf, primitive), primitive.extensions![DRACO]!.bufferView)) primitive.attributes = {};
  }
}

/** The elements of each accessor, tightly packed and in their stored type. A flawed one has none. */
export async function decodeAccessors(gltf: Gltf, buffers: readonly Bytes[], notes: Notes): Promise<TypedArray[]> {
  for (let mended = false;; mended = true) {
    checkAccessors(gltf, notes);
    const primitives = prepareDraco(gltf, buffers, notes);
    const sparse = [...gltf.accessors.entries()].filter(([, accessor]) => accessor.sparse);
    const accessors = [...gltf.accessors, ...sparse.map(([, accessor]) => sparseIndices(accessor.sparse!))];
    const layer = { bufferViews: gltf.bufferViews, accessors, primitives };
    const io = await readerFor(extensionsOf(layer));
    const arrays = await decodeLayer(io, layer, buffers);
    if (typeof arrays === "string") {
      if (mended) throw invalid(`its ${arrays}`);
      await dropDamaged(io, gltf, layer, buffers, notes);
      continue;
    }
    sparse.forEach(([index, { count }], i) => {
      const outside = arrays[gltf.accessors.length + i].find((element) => element >= count);
      if (outside === undefined) return;
      notes.flaw("data", `accessors[${index}] has the sparse index ${outside}, but ${count} elements`);
      arrays[index] = new Float32Array();
    });
    return arrays;
  }
}
