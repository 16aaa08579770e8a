// Sizes the dispatches of trace_unsure.wesl, one a slice, so that their cost follows the number of unsure pixels.
import package::render::rays::rounds::{RAY_LANES, SLICE_RAYS};

@group(0) @binding(0) var<storage, read> count: u32;
@group(0) @binding(1) var<storage, read_write> dispatches: array<vec4u>;

@compute @workgroup_size(1)
fn countUnsure(@builtin(workgroup_id) slice: vec3u) {
  let rays = min(count - min(count, slice.x * SLICE_RAYS), SLICE_RAYS);
  dispatches[slice.x] = vec4u((rays + RAY_LANES - 1u) / RAY_LANES, 1u, 1u, 0u);
}
