import package::rays::light::lightAlong;
import package::rays::trace::{CUT_SHORT, Progress};
import package::shadows::exact::ray::rayFrom;
import package::shadows::lookup::lookup::{faded, mapVisibility};
import package::shadows::lookup::probe::UNSURE;
import package::shadows::lookup::view::shadowView;

// Traces in place where the maps are unsure. It stays UNSURE only if the driver cuts the ray's walk short.
fn visibilityOf(position: vec3f, faceNormal: vec3f, bend: f32) -> f32 {
  let visibility = mapVisibility(position, faceNormal, bend);
  if visibility == UNSURE {
    var progress = Progress();
    let light = lightAlong(rayFrom(position, faceNormal), shadowView.toSun, shadowView.sunSpread, &progress);
    return select(faded(position, light), UNSURE, light == CUT_SHORT);
  }
  return visibility;
}
