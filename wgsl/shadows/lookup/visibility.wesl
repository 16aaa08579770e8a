import package::shadows::lookup::lookup::mapVisibility;

// The share of the sun that reaches a point, from 0 to 1. `position` is relative to the eye.
fn sunVisibility(position: vec3f, faceNormal: vec3f) -> f32 {
  return mapVisibility(position, faceNormal);
}
