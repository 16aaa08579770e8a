// Instances that the CPU has listed for the GPU to cull, and the indirect draws that the culling fills in.

// The instances of one cluster, and the box round that cluster.
struct Batch {
  centre: vec3f,
  firstRecord: u32,
  half: vec3f,
  count: u32,
  // Under the exact filter, the words of the cluster's whole `JobRange`.
  range: vec4u,
  // A number of its own, which changes whenever its triangles do.
  shape: u32,
}

// The arguments of drawIndexedIndirect.
struct Draw {
  indexCount: u32,
  instanceCount: atomic<u32>,
  firstIndex: u32,
  baseVertex: u32,
  firstInstance: u32,
}

// Three rows of a matrix for each candidate, and its batch.
@group(1) @binding(0) var<storage, read> candidates: array<mat3x4f>;
@group(1) @binding(1) var<storage, read> batchOf: array<u32>;
@group(1) @binding(2) var<storage, read> batches: array<Batch>;
@group(1) @binding(3) var<storage, read_write> draws: array<Draw>;
// Three rows of a matrix for each instance that is left.
@group(1) @binding(4) var<storage, read_write> records: array<mat3x4f>;

// The words in a `Draw`.
const DRAW_WORDS = 5u;

// A set of draws starts with one that clears a map, and then has two for each batch.
fn drawSlot(batch: u32) -> u32 {
  return 1u + 2u * batch;
}

// Adds instances to both of a batch's draws, and returns how many they had.
fn addInstances(slot: u32, count: u32) -> u32 {
  atomicAdd(&draws[slot + 1u].instanceCount, count);
  return atomicAdd(&draws[slot].instanceCount, count);
}
