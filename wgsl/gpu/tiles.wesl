// How a screen tile is reduced: several invocations share it, and neighbours read neighbouring pixels.

// The side of a tile, in pixels.
const TILE = 16u;
// The invocations that share a tile.
const TILE_LANES = 8u;
// The tiles in a workgroup.
const GROUP_TILES = 8u;
// Each invocation reads this many runs of four pixels.
const TILE_READS = TILE * TILE / (4u * TILE_LANES);

struct FourPixels {
  x: vec4u,
  y: u32,
}

// The top left pixel of a tile.
fn tileCorner(tile: u32, size: vec2u) -> vec2u {
  let columns = (size.x + TILE - 1u) / TILE;
  return vec2u(tile % columns, tile / columns) * TILE;
}

// One of the runs that a lane reads. Beyond the image's edge, the last pixels are read again.
fn pixelsOf(corner: vec2u, lane: u32, read: u32, size: vec2u) -> FourPixels {
  let i = 4u * (read * TILE_LANES + lane % TILE_LANES);
  let first = corner + vec2u(i % TILE, i / TILE);
  return FourPixels(min(first.x + vec4u(0u, 1u, 2u, 3u), vec4u(size.x - 1u)), min(first.y, size.y - 1u));
}
