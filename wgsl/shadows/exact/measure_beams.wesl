// Notes how high each listed pixel's blockers may be, and which ways its footprint reaches.
import constants::{ANTIALIAS, CONES, ON_PLANE};
import package::shadows::exact::beams::{beamIndexOf, beams};
import package::shadows::exact::classify::{nearestInBeam, reachFrom, UNKNOWN};
import package::shadows::exact::ray_list::{LIST_LANES, listIndexOf, pixelOf, rayList};
import package::shadows::lookup::lookup::probeAt;
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{cascades, shadowView};
import package::shadows::mask::footprint::{ALL_SIDES, sidesOf};
import package::shadows::mask::mask::{receiverAt, receivers};

@compute @workgroup_size(LIST_LANES)
fn measureBeams(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = listIndexOf(group, lane);
  let pixel = pixelOf(rayList.pixels[min(index, rayList.count - 1u)]);
  let receiver = receiverAt(pixel);
  var note = 0u;
  if CONES {
    // Whatever is in the beam either has a silhouette in it, or covers all of it and so is in the map at its middle.
    let layer = cascadeAt(receiver.position);
    let probe = probeAt(layer, receiver.position, receiver.faceNormal, 0.0);
    let edges = (probe.depth + probe.footprint.z - nearestInBeam(probe, true, 0.0)) / cascades.list[layer].scale.z;
    let height = max(edges, reachFrom(layer, shadowView.lightFromWorld * receiver.position));
    note = bitcast<u32>(min(height, -UNKNOWN)) & ~ALL_SIDES;
  }
  if ANTIALIAS {
    note |= sidesOf(shadowView.view, receiver, pixel, receivers, select(shadowView.snap, 0.0, ON_PLANE));
  }
  if index < rayList.count {
    beams[beamIndexOf(pixel)] = note;
  }
}
