// Sizes the dispatches of trace_rays.wesl, one a slice, so that their cost follows the number of listed pixels.
import package::rays::rounds::{RAY_LANES, SLICE_RAYS};

struct Dispatch {
  groups: vec3u,
}

@group(0) @binding(0) var<storage, read> count: u32;
@group(0) @binding(1) var<storage, read_write> dispatches: array<Dispatch>;

@compute @workgroup_size(1)
fn countRays(@builtin(workgroup_id) slice: vec3u) {
  let rays = min(count - min(count, slice.x * SLICE_RAYS), SLICE_RAYS);
  dispatches[slice.x] = Dispatch(vec3u((rays + RAY_LANES - 1u) / RAY_LANES, 1u, 1u));
}
