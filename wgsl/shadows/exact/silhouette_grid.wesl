// The silhouette depth grid lies over each map. A cell is two or more texels wide, and its sides run through texels'
// centres, so that the four texels round any point lie in that point's cell. It holds the least depth of the
// silhouettes that cross it. For beams there are coarser levels below the first, each holding the least
// of 2×2 cells.
import constants::BEAMS;

// A cell holds 1 - depth in these steps, so that a cleared one is empty, and `atomicMax` keeps the nearest.
const NEARNESS_STEPS = 16777216.0;
// Each level is rounded up by a row, and there are fewer levels than this.
const SPARE_ROWS = 16u;

fn sideAt(level: u32, size: u32) -> u32 {
  return (size + (1u << level) - 1u) >> level;
}

fn cellIndexOf(layer: u32, level: u32, cell: vec2i, size: u32) -> u32 {
  let inside = vec2u(clamp(cell, vec2i(0), vec2i(i32(sideAt(level, size)) - 1)));
  let firstRow = layer * select(size, 2u * size + SPARE_ROWS, BEAMS) + 2u * size - ((2u * size) >> level) + level;
  return (firstRow + inside.y) * size + inside.x;
}

fn packDepth(depth: f32) -> u32 {
  return u32(i32(ceil(saturate(1.0 - depth) * NEARNESS_STEPS)));
}

// An empty cell is deeper than anything.
fn unpackDepth(bits: u32) -> f32 {
  return select(1.0 - f32(i32(bits)) / NEARNESS_STEPS, 2.0, bits == 0u);
}
