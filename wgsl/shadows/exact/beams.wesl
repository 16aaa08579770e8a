// What is noted about each listed pixel's beam before any triangle is tested, and the beam that follows from that.
import constants::{ANTIALIAS, SMOOTHED};
import package::rays::traversal::Beam;
import package::shadows::lookup::view::shadowView;
import package::shadows::mask::footprint::{ALL_SIDES, footprintOf};
import package::shadows::mask::mask::receivers;
import package::shadows::mask::receiver::Receiver;

// For each pixel: as a float, the height of the highest thing that may be in its beam. Its last bits are the `sides` of
// its footprint.
@group(0) @binding(3) var<storage, read_write> beams: array<u32>;

// With few rays, the pixels of each square this wide take different ones, and are then averaged.
const PERIOD = 3u;
// That is done only in a penumbra of at least this many pixels. In a narrower one, the rays' steps do not show.
const LEAST_SMOOTHED = 4.0;
const TURN = 6.2831853;

fn beamIndexOf(pixel: vec2u) -> u32 {
  return pixel.y * textureDimensions(receivers).x + pixel.x;
}

fn heightIn(note: u32) -> f32 {
  return bitcast<f32>(note | ALL_SIDES);
}

fn isSmoothed(receiver: Receiver, note: u32) -> bool {
  return SMOOTHED & (2.0 * shadowView.sunSpread * heightIn(note) > LEAST_SMOOTHED * receiver.pixelSize);
}

// In world space.
fn beamOf(receiver: Receiver, pixel: vec2u, note: u32) -> Beam {
  var beam = Beam(shadowView.sunSpread, vec2f(1.0, 0.0), mat3x3f());
  if SMOOTHED {
    // Each row and each column of the square has an angle in each third of the circle.
    let place = pixel % PERIOD;
    let step = (place.x + place.y) % PERIOD * PERIOD + (place.x + 2u * place.y) % PERIOD;
    let angle = select(0.0, f32(step) * (TURN / f32(PERIOD * PERIOD)), isSmoothed(receiver, note));
    beam.turn = vec2f(cos(angle), sin(angle));
  }
  if ANTIALIAS {
    beam.footprint = footprintOf(shadowView.view, receiver.position, receiver.faceNormal, note & ALL_SIDES);
  }
  return beam;
}
