// What is noted about each listed pixel's beam before any triangle is tested, and the beam that follows from that.
import constants::{ANTIALIAS, SMOOTHED};
import package::rays::traversal::Beam;
import package::shadows::lookup::view::shadowView;
import package::shadows::mask::footprint::{ALL_SIDES, footprintOf, pixelStepsAt};
import package::shadows::mask::mask::receivers;
import package::shadows::mask::receiver::Receiver;

// For each pixel: as a float, the height of the highest thing that may be in its beam. Its last bits are the `sides` of
// its footprint.
@group(0) @binding(3) var<storage, read_write> beams: array<u32>;

// With few rays, a pixel is averaged with its neighbours under a tent. These are the narrowest penumbrae, in pixels, in
// which the tent reaches one pixel each way, and two.
const LEAST_SMOOTHED = vec2f(3.0, 8.0);
const WIDEST_SMOOTHING = 2;
// Under the widest tent, the pixels of each square this wide take different rays. The tent weighs them all alike.
const PERIOD = 3u;
const TURN = 6.2831853;

fn beamIndexOf(pixel: vec2u) -> u32 {
  return pixel.y * textureDimensions(receivers).x + pixel.x;
}

fn heightIn(note: u32) -> f32 {
  return bitcast<f32>(note | ALL_SIDES);
}

// How many pixels each way a pixel is averaged with, across and down. A surface that is seen at a slant has a narrower
// penumbra in one of those directions, and one that the sun grazes has a wider one.
fn smoothingOf(receiver: Receiver, note: u32) -> vec2i {
  let steps = shadowView.lightFromWorld * pixelStepsAt(shadowView.view, receiver.position, receiver.faceNormal);
  let pixels = 2.0 * shadowView.sunSpread * heightIn(note) / vec2f(length(steps[0].xy), length(steps[1].xy));
  return vec2i(pixels > LEAST_SMOOTHED.xx) + vec2i(pixels > LEAST_SMOOTHED.yy);
}

// In world space.
fn beamOf(receiver: Receiver, pixel: vec2u, note: u32) -> Beam {
  var beam = Beam(shadowView.sunSpread, vec2f(1.0, 0.0), mat3x3f());
  if SMOOTHED {
    // Each row and each column of the square has an angle in each third of the circle.
    let place = select(vec2u(0u), pixel % PERIOD, smoothingOf(receiver, note) == vec2i(WIDEST_SMOOTHING));
    let step = (place.x + place.y) % PERIOD * PERIOD + (place.x + 2u * place.y) % PERIOD;
    let angle = f32(step) * (TURN / f32(PERIOD * PERIOD));
    beam.turn = vec2f(cos(angle), sin(angle));
  }
  if ANTIALIAS {
    beam.footprint = footprintOf(shadowView.view, receiver.position, receiver.faceNormal, note & ALL_SIDES);
  }
  return beam;
}
