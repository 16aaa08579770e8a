import constants::BEAMS;
import package::gpu::limits::HUGE;
import package::rays::traversal::RayOrigin;
import package::shadows::exact::classify::reachFrom;
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{clearanceAt, shadowView, sinkage};

// Where a point's shadow ray starts: just clear of its own triangle.
fn rayStartOf(position: vec3f, faceNormal: vec3f) -> vec3f {
  let clearance = clearanceAt(position, faceNormal);
  return position + faceNormal * clearance.x + shadowView.view.toSun * clearance.y;
}

// A point's shadow ray, which ends where the map shows that nothing lies beyond.
fn rayFrom(position: vec3f, faceNormal: vec3f) -> RayOrigin {
  let start = rayStartOf(position, faceNormal);
  var reach = HUGE;
  if !BEAMS {
    reach = reachFrom(cascadeAt(position), shadowView.lightFromWorld * start);
  }
  return RayOrigin(start, shadowView.anchor, shadowView.anchorRest, faceNormal, sinkage(), reach, vec3f(0.0));
}
