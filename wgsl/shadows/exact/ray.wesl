import constants::CONES;
import package::gpu::limits::HUGE;
import package::rays::trace::RayOrigin;
import package::shadows::exact::sure::reachFrom;
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{clearanceAt, shadowView, sinkage};

// Where the ray starts that decides a point which the maps are unsure of, and how far it need go.
fn rayFrom(position: vec3f, faceNormal: vec3f) -> RayOrigin {
  let clearance = clearanceAt(position, faceNormal);
  let start = position + faceNormal * clearance.x + shadowView.toSun * clearance.y;
  var reach = HUGE;
  if !CONES {
    reach = reachFrom(cascadeAt(position), shadowView.lightFromWorld * start);
  }
  return RayOrigin(start, shadowView.anchor, shadowView.anchorRest, faceNormal, sinkage(), reach);
}
