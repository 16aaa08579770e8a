// Decides a point that the maps are unsure of.
import package::rays::trace::{clearOfSurface, isBlocked, RayOrigin};
import package::shadows::lookup::lookup::faded;
import package::shadows::lookup::view::{pixelSizeAt, shadowView};

fn rayVisibility(position: vec3f, faceNormal: vec3f) -> f32 {
  let start = clearOfSurface(position, faceNormal, pixelSizeAt(position));
  let blocked = isBlocked(RayOrigin(start, shadowView.anchor, shadowView.anchorRest), shadowView.toSun);
  return faded(position, f32(!blocked));
}
