// Notes where the unsure pixels lie in the bins.
import constants::BINS_ACROSS;
import package::gpu::dispatch::DISPATCH_ROW;
import package::render::bins::bins::{BIN_LANES, bins, pointAt, stepsOf};
import package::render::pixels::surfaceAt;
import package::render::rays::unsure::{pixelOf, unsure};

@compute @workgroup_size(BIN_LANES)
fn markBins(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * BIN_LANES + lane;
  let surface = surfaceAt(pixelOf(unsure.pixels[min(index, unsure.count - 1u)]));
  let point = pointAt(surface.position, surface.faceNormal);
  atomicOr(&bins.list[point.bin].parts, point.part);
  atomicMax(&bins.list[point.bin].deepest, stepsOf(point.clip.z) + 1u);
}

// One invocation a row.
@compute @workgroup_size(BIN_LANES)
fn skipEmptyBins(@builtin(global_invocation_id) id: vec3u) {
  var next = BINS_ACROSS;
  for (var column = i32(BINS_ACROSS) - 1; column >= 0; column--) {
    let bin = id.x * BINS_ACROSS + u32(column);
    bins.list[bin].next = next;
    next = select(next, u32(column), atomicLoad(&bins.list[bin].deepest) != 0u);
  }
}
