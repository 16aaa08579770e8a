// Notes how high each listed pixel's blockers may be, and which ways its footprint reaches.
import chosen::image::texelAt;
import constants::{ANTIALIAS, CONES, ON_PLANE};
import package::gpu::dispatch::DISPATCH_ROW;
import package::shadows::exact::beams::{beamIndexOf, beams};
import package::shadows::exact::classify::{nearestInBeam, reachFrom, UNKNOWN};
import package::shadows::exact::ray_list::{LIST_LANES, pixelOf, rayList};
import package::shadows::lookup::lookup::probeAt;
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{cascades, shadowView};
import package::shadows::mask::footprint::{ALL_SIDES, neighbourOf, NEIGHBOURS, sidesOf};
import package::shadows::mask::mask::{mask, receiverAt, receivers};

fn depthBitsBeside(pixel: vec2u, step: vec2i) -> u32 {
  return texelAt(receivers, neighbourOf(pixel, step, textureDimensions(mask))).x;
}

@compute @workgroup_size(LIST_LANES)
fn measureBeams(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * LIST_LANES + lane;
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
    let depths = vec4u(
      depthBitsBeside(pixel, NEIGHBOURS[0]),
      depthBitsBeside(pixel, NEIGHBOURS[1]),
      depthBitsBeside(pixel, NEIGHBOURS[2]),
      depthBitsBeside(pixel, NEIGHBOURS[3]),
    );
    note |= sidesOf(shadowView.view, receiver, pixel, textureDimensions(mask), depths, select(shadowView.snap, 0.0, ON_PLANE));
  }
  if index < rayList.count {
    beams[beamIndexOf(pixel)] = note;
  }
}
