// Notes where the listed pixels lie in the bins.
import constants::{BEAMS, BINS_ACROSS};
import package::gpu::dispatch::DISPATCH_ROW;
import package::shadows::exact::beams::{beamIndexOf, beamOf, beams, heightIn};
import package::shadows::exact::bins::bins::{BIN_LANES, bins, PARTS, pointAt, stepsOf};
import package::shadows::exact::bins::reach::{binAt, cellAfter, isBeyond, partsUnder, reachOf};
import package::shadows::exact::ray_list::{pixelOf, rayList};
import package::shadows::mask::mask::receiverAt;

fn mark(bin: u32, parts: u32, depth: u32) {
  atomicOr(&bins.list[bin].parts, parts);
  atomicMax(&bins.list[bin].deepest, depth + 1u);
}

@compute @workgroup_size(BIN_LANES)
fn markBins(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * BIN_LANES + lane;
  let pixel = pixelOf(rayList.pixels[min(index, rayList.count - 1u)]);
  let receiver = receiverAt(pixel);
  let point = pointAt(receiver.position, receiver.faceNormal);
  if BEAMS {
    let note = beams[beamIndexOf(pixel)];
    let reach = reachOf(point, beamOf(receiver, pixel, note), heightIn(note));
    for (var cell = reach.first / PARTS; reach.binned & !isBeyond(reach, cell); cell = cellAfter(reach, cell)) {
      mark(binAt(reach, cell), partsUnder(reach, cell), reach.deepest);
    }
  } else {
    mark(point.bin, point.part, stepsOf(point.clip.z));
  }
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
