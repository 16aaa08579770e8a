// The doubt grid lies over each map, a cell to about 2×2 texels. A cell holds the point nearest the sun, among the
// outlines that cross it, as nearness << 8 | y << 4 | x within the cell; or 0. The map alone would miss
// such things when they fall between its texels' centres.

const NEARNESS_STEPS = 16777215.0;

fn doubtCell(layer: u32, cell: vec2f, size: f32) -> u32 {
  let whole = vec2u(vec2i(clamp(cell, vec2f(0.0), vec2f(size - 1.0))));
  return (layer * u32(size) + whole.y) * u32(size) + whole.x;
}

// `point` is in cells across and down, and in the map's units of depth.
fn packDoubt(point: vec3f) -> u32 {
  let parts = vec3u(vec3i(vec3f(min(fract(point.xy) * 16.0, vec2f(15.0)), saturate(1.0 - point.z) * NEARNESS_STEPS)));
  return (parts.z << 8u) | (parts.y << 4u) | parts.x;
}

fn unpackDoubt(cell: vec2f, bits: u32) -> vec3f {
  let parts = vec3f(vec3i(vec3u(bits & 15u, (bits >> 4u) & 15u, bits >> 8u)));
  return vec3f(floor(cell) + (parts.xy + 0.5) / 16.0, 1.0 - parts.z / NEARNESS_STEPS);
}
