// Notes where the listed pixels lie in the bins.
import constants::BINS_ACROSS;
import package::gpu::dispatch::DISPATCH_ROW;
import package::shadows::exact::bins::bins::{BIN_LANES, bins, pointAt, stepsOf};
import package::shadows::exact::ray_list::{pixelOf, rayList};
import package::shadows::mask::mask::receiverAt;

@compute @workgroup_size(BIN_LANES)
fn markBins(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * BIN_LANES + lane;
  let receiver = receiverAt(pixelOf(rayList.pixels[min(index, rayList.count - 1u)]));
  let point = pointAt(receiver.position, receiver.faceNormal);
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
