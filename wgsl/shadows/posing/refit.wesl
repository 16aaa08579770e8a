// Brings a posed mesh's edges, triangles and BVH nodes up to date with its vertices. The nodes are refitted from the
// bottom up. Each height has a dispatch, until there are so few nodes that one workgroup can take all the rest.
//
// The table of meshes at rest holds what does not change with the pose:
// edge      its two ends; and the far corner of each of its faces, of which an open edge has only one
// triangle  its three corners; and the fourth word of its entries in the BVH
// node      its place, and the place after its subtree; for a leaf, its first triangle and their count; for any
//           other, how many nodes of its height there are from it on
import package::gpu::limits::{HUGE, TINY};
import package::gpu::table::placeOf;
import package::gpu::tables::stored::{entryOf, floatsOf, Table};
import package::rays::bvh::{GRID_STEPS, ITEM_BITS, LEAF_COUNT_SHIFT, TOP_BIT, triangleAfter};
import package::shadows::casters::edges::{EDGE_ENTRIES, packFaceNormal};
import package::shadows::posing::poses::headerAt;
import package::shadows::posing::tasks::{TASK_LANES, taskOf};

struct RefitJob {
  // Its level, as `bvh.wesl` has it, and where its pose starts in `poses`.
  root: u32,
  end: u32,
  pose: u32,
  // Where its vertices lie in `posed`.
  firstPosed: u32,
  // Where its triangles and its edges lie in `rests`.
  triangles: u32,
  edges: u32,
  // Where its edges go, and `CUT_OUT_BIT` or 0.
  firstEdgeEntry: u32,
  edgeMark: u32,
  // Where its nodes lie in `fitted`.
  firstFitted: u32,
}

@group(0) @binding(2) var<storage, read> jobs: array<RefitJob>;
@group(0) @binding(3) var rests: Table;
@group(0) @binding(4) var posed: Table;
// Each node's box, and the place after its subtree. The table cannot be read while it is written.
@group(0) @binding(6) var<storage, read_write> fitted: array<vec4u>;
// The BVH, or the table of edges.
@group(0) @binding(7) var written: texture_storage_2d<rgba32uint, write>;

const NO_CORNER = 0xffffffffu;
// Two edges with a smaller sine than this between them give a normal that is off by more than its last bit.
const THINNEST = 1e-3;

fn vertexAt(job: RefitJob, vertex: u32) -> vec3f {
  return floatsOf(posed, job.firstPosed + vertex).xyz;
}

// It is scaled so that no product of two underflows.
fn directionOf(step: vec3f) -> vec3f {
  let sizes = abs(step);
  return step / (max(sizes.x, max(sizes.y, sizes.z)) + TINY);
}

fn normalBetween(along: vec3f, toCorner: vec3f) -> vec3f {
  let normal = cross(along, directionOf(toCorner));
  let sine = length(normal);
  return normal * select(0.0, 1.0 / (sine + TINY), sine > THINNEST);
}

@compute @workgroup_size(TASK_LANES)
fn refitEdges(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let task = taskOf(group);
  let job = jobs[task.job];
  for (var item = task.start + lane; item < task.end; item += TASK_LANES) {
    let corners = entryOf(rests, item);
    let isOpen = corners.w == NO_CORNER;
    let start = vertexAt(job, corners.x);
    let end = vertexAt(job, corners.y);
    let along = directionOf(end - start);
    let one = normalBetween(along, vertexAt(job, corners.z) - start);
    // An open edge takes its own face again, which gives the opposite normal.
    let other = normalBetween(-along, vertexAt(job, select(corners.w, corners.z, isOpen)) - start);
    let entry = job.firstEdgeEntry + EDGE_ENTRIES * (item - job.edges);
    textureStore(written, placeOf(entry), vec4u(bitcast<vec3u>(start), packFaceNormal(one) | job.edgeMark));
    textureStore(written, placeOf(entry + 1u), vec4u(bitcast<vec3u>(end), packFaceNormal(other)));
  }
}

fn storeNode(job: RefitJob, node: vec4u, low: vec3u, high: vec3u, link: u32) {
  let box = low | (high << vec3u(16u));
  fitted[job.firstFitted + node.x] = vec4u(box, node.y);
  textureStore(written, placeOf(job.root + node.x), vec4u(box, link));
}

fn onGrid(steps: vec3f) -> vec3u {
  return vec3u(vec3i(clamp(steps, vec3f(0.0), vec3f(GRID_STEPS))));
}

@compute @workgroup_size(TASK_LANES)
fn refitLeaves(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let task = taskOf(group);
  let job = jobs[task.job];
  let header = headerAt(job.pose);
  for (var item = task.start + lane; item < task.end; item += TASK_LANES) {
    let node = entryOf(rests, item);
    var low = vec3f(HUGE);
    var high = vec3f(-HUGE);
    for (var slot = node.z; slot < node.z + node.w; slot++) {
      let triangle = entryOf(rests, job.triangles + slot);
      let entry = triangleAfter(job.end, slot) & ITEM_BITS;
      let a = vertexAt(job, triangle.x);
      let b = vertexAt(job, triangle.y);
      let c = vertexAt(job, triangle.z);
      textureStore(written, placeOf(entry), vec4u(bitcast<vec3u>(a), triangle.w));
      textureStore(written, placeOf(entry + 1u), vec4u(bitcast<vec3u>(b), triangle.w));
      textureStore(written, placeOf(entry + 2u), vec4u(bitcast<vec3u>(c), triangle.w));
      low = min(min(low, a), min(b, c));
      high = max(max(high, a), max(b, c));
    }
    let link = TOP_BIT | (node.w << LEAF_COUNT_SHIFT) | (triangleAfter(job.end, node.z) & ITEM_BITS);
    // A step to spare on each side, as in `packLevel`.
    let first = onGrid(floor((low - header.gridOrigin) * header.gridScale) - 1.0);
    storeNode(job, node, first, onGrid(ceil((high - header.gridOrigin) * header.gridScale) + 1.0), link);
  }
}

fn refitParent(job: RefitJob, node: vec4u) {
  var low = vec3u(0xffffu);
  var high = vec3u(0u);
  for (var place = node.x + 1u; place < node.y;) {
    let child = fitted[job.firstFitted + place];
    low = min(low, child.xyz & vec3u(0xffffu));
    high = max(high, child.xyz >> vec3u(16u));
    place = max(child.w, place + 1u);
  }
  storeNode(job, node, low, high, job.root + node.y);
}

@compute @workgroup_size(TASK_LANES)
fn refitParents(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let task = taskOf(group);
  let job = jobs[task.job];
  for (var start = task.start; start < task.end;) {
    let end = min(start + max(entryOf(rests, start).z, 1u), task.end);
    for (var item = start + lane; item < end; item += TASK_LANES) {
      refitParent(job, entryOf(rests, item));
    }
    storageBarrier();
    start = end;
  }
}
