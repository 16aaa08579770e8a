// The table of edges has two entries for each. An entry holds an end, and then the normal of one of the two faces, in
// 10 signed bits an axis. A normal of zero is one that is not known.

const EDGE_ENTRIES = 2u;
// It is set beside the first normal.
const CUT_OUT_BIT = 0x40000000u;

fn packFaceNormal(unit: vec3f) -> u32 {
  let steps = bitcast<vec3u>(vec3i(round(unit * 511.0))) & vec3u(1023u);
  return steps.x | (steps.y << 10u) | (steps.z << 20u);
}

fn faceNormalOf(bits: u32) -> vec3f {
  return vec3f(vec3i(vec3u(bits << 22u, bits << 12u, bits << 2u)) >> vec3u(22u));
}
