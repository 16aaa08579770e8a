import package::rays::trace::RayOrigin;
import package::shadows::lookup::view::{clearanceAt, shadowView, sinkage};

// Where the ray starts that decides a point which the maps are unsure of.
fn rayFrom(position: vec3f, faceNormal: vec3f) -> RayOrigin {
  let clearance = clearanceAt(position, faceNormal);
  let start = position + faceNormal * clearance.x + shadowView.toSun * clearance.y;
  return RayOrigin(start, shadowView.anchor, shadowView.anchorRest, faceNormal, sinkage());
}
