import package::rays::light::lightAlong;
import package::rays::traversal::{CUT_SHORT, Progress};
import package::shadows::exact::ray::rayFrom;
import package::shadows::lookup::lookup::{faded, mapVisibility};
import package::shadows::lookup::probe::NEEDS_RAY;
import package::shadows::lookup::view::shadowView;

// Traces in place where the maps cannot decide. It stays NEEDS_RAY only if the driver cuts the ray's traversal short.
fn visibilityOf(position: vec3f, faceNormal: vec3f, bend: f32) -> f32 {
  let visibility = mapVisibility(position, faceNormal, bend);
  if visibility == NEEDS_RAY {
    var progress = Progress();
    let light = lightAlong(rayFrom(position, faceNormal), shadowView.view.toSun, shadowView.sunSpread, &progress);
    return select(faded(position, light), NEEDS_RAY, light == CUT_SHORT);
  }
  return visibility;
}
