// Morph targets and linear blend skinning, into a vertex buffer.
//
// A mesh at rest lies in a table, as blocks with an entry for each vertex: its position and reach; its normal, if it has
// any; four joints and then their weights, for each set of influences; and for each morph target, the offsets of the
// position and of any normal.
import package::gpu::limits::TINY;
import package::gpu::table::placeOf;
import package::gpu::tables::stored::{entryOf, floatsOf, Table};
import package::shadows::posing::poses::{headerAt, POSE_HEADER, poses};
import package::shadows::posing::tasks::{TASK_LANES, taskOf};

// One mesh in one vertex buffer.
struct SkinJob {
  // The first entries of the blocks of positions and of joints. The normals follow the positions.
  positions: u32,
  influences: u32,
  vertexCount: u32,
  sets: u32,
  // Where its pose starts in `poses`, and where its joints do.
  pose: u32,
  firstJoint: u32,
  // In floats. The normal and the reach are counted from the vertex's start, and 0 leaves them out.
  firstFloat: u32,
  stride: u32,
  normalAt: u32,
  reachAt: u32,
  // Its first entry in `posed`, or `NOT_REFITTED`.
  firstPosed: u32,
}

@group(0) @binding(2) var<storage, read> jobs: array<SkinJob>;
@group(0) @binding(3) var rests: Table;
@group(0) @binding(4) var<storage, read_write> vertices: array<f32>;
// The positions again, for `refit.wesl`, which reads them faster from a table.
@group(0) @binding(6) var posed: texture_storage_2d<rgba32uint, write>;

const NOT_REFITTED = 0xffffffffu;

fn jointAt(first: u32, joint: u32) -> mat3x4f {
  let at = first + 3u * joint;
  return mat3x4f(floatsOf(poses, at), floatsOf(poses, at + 1u), floatsOf(poses, at + 2u));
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
fn morphed(job: SkinJob, morphCount: u32, vertex: u32, block: u32) -> vec4f {
  let offset = block * job.vertexCount + vertex;
  var value = floatsOf(rests, job.positions + offset);
  for (var i = 0u; i < morphCount; i++) {
    let morph = entryOf(poses, job.pose + POSE_HEADER + i);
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
  let header = headerAt(job.pose);
  for (var vertex = task.start + lane; vertex < task.end; vertex += TASK_LANES) {
    let rows = blendedJoints(job, vertex);
    let rest = morphed(job, header.morphCount, vertex, 0u);
    let position = vec4f(rest.xyz, 1.0) * rows;
    let at = job.firstFloat + vertex * job.stride;
    store(at, position);
    if job.firstPosed != NOT_REFITTED {
      textureStore(posed, placeOf(job.firstPosed + vertex), bitcast<vec4u>(vec4f(position, 0.0)));
    }
    if job.reachAt != 0u {
      vertices[at + job.reachAt] = max(length(position), rest.w * header.stretch);
    }
    if job.normalAt != 0u {
      // Cofactors carry normals through uneven scales; the determinant's sign undoes a mirror.
      let x = rows[0].xyz / (header.stretch + TINY);
      let y = rows[1].xyz / (header.stretch + TINY);
      let z = rows[2].xyz / (header.stretch + TINY);
      let normal = morphed(job, header.morphCount, vertex, 1u).xyz * mat3x3f(cross(y, z), cross(z, x), cross(x, y));
      store(at + job.normalAt, normal * (sign(dot(x, cross(y, z))) / (length(normal) + TINY)));
    }
  }
}
