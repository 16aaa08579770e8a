import package::rays::trace::{CLEAR, CUT_SHORT, Progress, walkRay};
import package::shadows::exact::ray::rayFrom;
import package::shadows::lookup::lookup::{faded, mapVisibility};
import package::shadows::lookup::probe::UNSURE;
import package::shadows::lookup::view::shadowView;

// Traces in place where the maps are unsure. It stays UNSURE only if the driver cuts the ray's walk short.
fn visibilityOf(position: vec3f, faceNormal: vec3f) -> f32 {
  let visibility = mapVisibility(position, faceNormal);
  if visibility == UNSURE {
    var progress = Progress();
    let outcome = walkRay(rayFrom(position, faceNormal), shadowView.toSun, &progress);
    return select(faded(position, f32(outcome == CLEAR)), UNSURE, outcome == CUT_SHORT);
  }
  return visibility;
}
