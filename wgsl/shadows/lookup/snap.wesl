// Measures the step that the rasteriser snaps vertices to: 1/256 of a pixel on some adapters, and 1/16 on others.
// A triangle carries its own true place, and a pixel within it sees how far that has been moved.

// The target's side. The triangle lies wholly inside, so that clipping makes no new vertices.
const SIDE = 4.0;
// In binary these never end, so each lies a third of a step from the nearest point of any grid.
const OFF_GRID = vec2f(1.0, 2.0) / 3.0;
// An adapter that measures finer than this is given the same margin.
const FINEST_STEP = 1.0 / 256.0;

struct Corner {
  @builtin(position) drawn: vec4f,
  @location(0) place: vec2f,
}

@vertex
fn vertexMain(@builtin(vertex_index) vertex: u32) -> Corner {
  let place = vec2f(vec2u(vertex & 1u, vertex >> 1u)) * (SIDE - 1.0) + OFF_GRID;
  let unit = place / SIDE;
  return Corner(vec4f(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, unit.x, 1.0), place);
}

@fragment
fn fragmentMain(corner: Corner) -> @location(0) vec4f {
  let moved = abs(vec3f(corner.place, corner.drawn.z * SIDE) - corner.drawn.xyx);
  return vec4f(exp2(round(log2(max(3.0 * max(moved.x, max(moved.y, moved.z)), FINEST_STEP)))));
}
