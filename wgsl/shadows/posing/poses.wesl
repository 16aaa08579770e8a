// This frame's poses lie in a table, so that the jobs can stay as they are from frame to frame. A pose has:
//
// 2 entries  the origin of the mesh's grid in the BVH, and the most that a joint lengthens anything; the grid's scale,
//            and how many morph targets have a weight
// 1 entry    for each morph target, those with a weight first: the first entry of its offsets, and that weight
// 3 entries  for each joint: the rows of its matrix
import package::gpu::tables::stored::{entryOf, floatsOf, Table};

const POSE_HEADER = 2u;

@group(0) @binding(5) var poses: Table;

struct PoseHeader {
  gridOrigin: vec3f,
  stretch: f32,
  gridScale: vec3f,
  morphCount: u32,
}

fn headerAt(entry: u32) -> PoseHeader {
  let first = floatsOf(poses, entry);
  let second = entryOf(poses, entry + 1u);
  return PoseHeader(first.xyz, first.w, bitcast<vec3f>(second.xyz), second.w);
}
