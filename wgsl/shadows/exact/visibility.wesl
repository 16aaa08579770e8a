import package::rays::light::lightAlong;
import package::rays::traversal::{Beam, CUT_SHORT, Progress};
import package::shadows::exact::ray::rayFrom;
import package::shadows::lookup::lookup::{faded, mapVisibility};
import package::shadows::lookup::probe::NEEDS_RAY;
import package::shadows::lookup::view::shadowView;
import package::shadows::mask::footprint::{ALL_SIDES, footprintOf};

// Traces in place where the maps cannot decide. It stays NEEDS_RAY only if the driver cuts the ray's traversal short.
fn visibilityOf(position: vec3f, faceNormal: vec3f, bend: f32) -> f32 {
  let visibility = mapVisibility(position, faceNormal, bend);
  if visibility == NEEDS_RAY {
    var progress = Progress();
    let beam = Beam(shadowView.sunSpread, vec2f(1.0, 0.0), footprintOf(shadowView.view, position, faceNormal, ALL_SIDES));
    let light = lightAlong(rayFrom(position, faceNormal), shadowView.view.toSun, beam, &progress);
    return select(faded(position, light), NEEDS_RAY, light == CUT_SHORT);
  }
  return visibility;
}
