// Morph targets and linear blend skinning, into a vertex buffer.
//
// A mesh at rest lies in a table, as blocks with an entry for each vertex: its position and reach; its normal, if it has
// any; four joints and then their weights, for each set of influences; and for each morph target, the offsets of the
// position and of any normal.
import package::gpu::limits::TINY;
import package::gpu::tables::stored::{entryOf, floatsOf, Table};
import package::shadows::posing::tasks::{TASK_LANES, taskOf};

// One mesh in one vertex buffer.
struct SkinJob {
  // The first entries of the blocks of positions and of joints. The normals follow the positions.
  positions: u32,
  influences: u32,
  vertexCount: u32,
  sets: u32,
  // Where its joints and its morphs lie in `poses`.
  firstJoint: u32,
  firstMorph: u32,
  morphCount: u32,
  // The most that a joint lengthens anything.
  stretch: f32,
  // In floats. The normal and the reach are counted from the vertex's start, and 0 leaves them out.
  firstFloat: u32,
  stride: u32,
  normalAt: u32,
  reachAt: u32,
}

@group(0) @binding(2) var<storage, read> jobs: array<SkinJob>;
@group(0) @binding(3) var rests: Table;
@group(0) @binding(4) var<storage, read_write> vertices: array<f32>;
// Three rows for each joint. For each morph target that has a weight: the first entry of its offsets, and that weight.
@group(0) @binding(5) var<storage, read> poses: array<vec4u>;

fn jointAt(first: u32, joint: u32) -> mat3x4f {
  let at = first + 3u * joint;
  return mat3x4f(bitcast<vec4f>(poses[at]), bitcast<vec4f>(poses[at + 1u]), bitcast<vec4f>(poses[at + 2u]));
}

fn blendedJoints(job: SkinJob, vertex: u32) -> mat3x4f {
  var blended = mat3x4f();
  for (var four = 0u; four < job.sets; four++) {
    let entry = job.influences + 2u * four * job.vertexCount + vertex;
    var joints = entryOf(rests, entry);
    var weights = floatsOf(rests, entry + job.vertexCount);
    // Those with no weight come last.
    while weights.x > 0.0 {
      blended += jointAt(job.firstJoint, joints.x) * weights.x;
      joints = joints.yzwx;
      weights = vec4f(weights.yzw, 0.0);
    }
  }
  return blended;
}

// `block` is 0 for the position, and 1 for the normal.
fn morphed(job: SkinJob, vertex: u32, block: u32) -> vec4f {
  let offset = block * job.vertexCount + vertex;
  var value = floatsOf(rests, job.positions + offset);
  for (var i = 0u; i < job.morphCount; i++) {
    let morph = poses[job.firstMorph + i];
    value += bitcast<f32>(morph.y) * floatsOf(rests, morph.x + offset);
  }
  return value;
}

fn store(at: u32, value: vec3f) {
  vertices[at] = value.x;
  vertices[at + 1u] = value.y;
  vertices[at + 2u] = value.z;
}

@compute @workgroup_size(TASK_LANES)
fn skinVertices(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let task = taskOf(group);
  let job = jobs[task.job];
  for (var vertex = task.start + lane; vertex < task.end; vertex += TASK_LANES) {
    let rows = blendedJoints(job, vertex);
    let rest = morphed(job, vertex, 0u);
    let position = vec4f(rest.xyz, 1.0) * rows;
    let at = job.firstFloat + vertex * job.stride;
    store(at, position);
    if job.reachAt != 0u {
      vertices[at + job.reachAt] = max(length(position), rest.w * job.stretch);
    }
    if job.normalAt != 0u {
      // Cofactors carry normals through uneven scales; the determinant's sign undoes a mirror.
      let x = rows[0].xyz / (job.stretch + TINY);
      let y = rows[1].xyz / (job.stretch + TINY);
      let z = rows[2].xyz / (job.stretch + TINY);
      let normal = morphed(job, vertex, 1u).xyz * mat3x3f(cross(y, z), cross(z, x), cross(x, y));
      store(at + job.normalAt, normal * (sign(dot(x, cross(y, z))) / (length(normal) + TINY)));
    }
  }
}
