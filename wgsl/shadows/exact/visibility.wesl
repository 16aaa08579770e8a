import package::rays::trace::{clearOfSurface, isBlocked, RayOrigin};
import package::shadows::lookup::lookup::{faded, mapVisibility};
import package::shadows::lookup::probe::UNSURE;
import package::shadows::lookup::view::{pixelSizeAt, shadowView};

fn rayVisibility(position: vec3f, faceNormal: vec3f) -> f32 {
  let start = clearOfSurface(position, faceNormal, pixelSizeAt(position));
  let blocked = isBlocked(RayOrigin(start, shadowView.anchor, shadowView.anchorRest), shadowView.toSun);
  return faded(position, f32(!blocked));
}

// The share of the sun that reaches a point, from 0 to 1. `position` is relative to the eye.
fn sunVisibility(position: vec3f, faceNormal: vec3f) -> f32 {
  let visibility = mapVisibility(position, faceNormal);
  if visibility == UNSURE {
    return rayVisibility(position, faceNormal);
  }
  return visibility;
}
