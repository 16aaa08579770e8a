// Sizes the dispatch of trace_unsure.wesl, so that its cost follows the number of unsure pixels.
import package::gpu::dispatch::DISPATCH_ROW;

const RAY_LANES = 32u;

@group(0) @binding(0) var<storage, read> count: u32;
@group(0) @binding(1) var<storage, read_write> dispatch: vec3u;

@compute @workgroup_size(1)
fn countUnsure() {
  let groups = (count + RAY_LANES - 1u) / RAY_LANES;
  dispatch = vec3u(min(groups, DISPATCH_ROW), (groups + DISPATCH_ROW - 1u) / DISPATCH_ROW, 1u);
}
