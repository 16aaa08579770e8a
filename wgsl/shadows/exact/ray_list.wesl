// The list of pixels that the maps have classified as needing a ray.
import package::gpu::dispatch::DISPATCH_ROW;

// A stage that takes one listed pixel an invocation has workgroups of this many.
const LIST_LANES = 64u;

struct RayList {
  count: u32,
  // Each is x | y << 16.
  pixels: array<u32>,
}

// The same, while it is filled.
struct GrowingRayList {
  count: atomic<u32>,
  pixels: array<u32>,
}

@group(0) @binding(2) var<storage, read_write> rayList: RayList;

// The place in the list that an invocation of such a stage takes.
fn listIndexOf(group: vec3u, lane: u32) -> u32 {
  return (group.y * DISPATCH_ROW + group.x) * LIST_LANES + lane;
}

fn pixelOf(listed: u32) -> vec2u {
  return vec2u(listed & 0xffffu, listed >> 16u);
}
