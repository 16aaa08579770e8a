import package::shadows::exact::ray::rayVisibility;
import package::shadows::lookup::lookup::mapVisibility;
import package::shadows::lookup::probe::UNSURE;

// The share of the sun that reaches a point, from 0 to 1. `position` is relative to the eye.
fn sunVisibility(position: vec3f, faceNormal: vec3f) -> f32 {
  let visibility = mapVisibility(position, faceNormal);
  if visibility == UNSURE {
    return rayVisibility(position, faceNormal);
  }
  return visibility;
}
