// With few rays: averages each pixel of a penumbra with its neighbours on the same surface. Only
// this frame's results are used.
import chosen::image::texelAt;
import package::shadows::exact::beams::{beamIndexOf, beams, smoothingOf};
import package::shadows::exact::ray_list::{LIST_LANES, listIndexOf, pixelOf, rayList};
import package::shadows::lookup::view::shadowView;
import package::shadows::mask::footprint::{heightOver, neighbourOf};
import package::shadows::mask::mask::{receiverAt, receivers};

@group(0) @binding(1) var smoothed: texture_storage_2d<r32float, read_write>;

// A neighbour that lies farther than this many pixels from a pixel's plane is on another surface.
const OFF_PLANE = 0.25;

// The mean takes the place of the pixel's note, since the mask cannot change while it is being read.
@compute @workgroup_size(LIST_LANES)
fn averageLight(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if listIndexOf(group, lane) >= rayList.count {
    return;
  }
  let size = textureDimensions(smoothed);
  let pixel = pixelOf(rayList.pixels[listIndexOf(group, lane)]);
  let receiver = receiverAt(pixel);
  let reach = smoothingOf(receiver, beams[beamIndexOf(pixel)]);
  var sum = vec2f(0.0);
  for (var step = -reach; step.y <= reach.y; step = select(step + vec2i(1, 0), vec2i(-reach.x, step.y + 1), step.x == reach.x)) {
    let other = neighbourOf(pixel, step, size);
    let depthBits = texelAt(receivers, other).x;
    let onSurface = (bitcast<f32>(depthBits) > 0.0) & (abs(heightOver(shadowView.view, receiver, other, depthBits)) < OFF_PLANE);
    let weights = reach + 1 - abs(step);
    let weight = select(0.0, f32(weights.x * weights.y), onSurface | all(step == vec2i(0)));
    sum += weight * vec2f(textureLoad(smoothed, other).x, 1.0);
  }
  beams[beamIndexOf(pixel)] = bitcast<u32>(sum.x / sum.y);
}

@compute @workgroup_size(LIST_LANES)
fn storeLight(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if listIndexOf(group, lane) < rayList.count {
    let pixel = pixelOf(rayList.pixels[listIndexOf(group, lane)]);
    textureStore(smoothed, pixel, vec4f(bitcast<f32>(beams[beamIndexOf(pixel)])));
  }
}
