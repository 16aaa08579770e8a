// Traces a ray, or a beam of them, through the BVH for each listed pixel.
import constants::BEAMS;
import package::rays::rounds::{lightInRound, NOT_THIS_ROUND, RAY_LANES, thisRound};
import package::rays::traversal::Beam;
import package::shadows::exact::beams::{beamIndexOf, beamOf, beams};
import package::shadows::exact::ray::rayFrom;
import package::shadows::exact::ray_list::{pixelOf, rayList};
import package::shadows::lookup::lookup::faded;
import package::shadows::lookup::view::shadowView;
import package::shadows::mask::mask::{mask, receiverAt};

@compute @workgroup_size(RAY_LANES)
fn traceRays(@builtin(global_invocation_id) id: vec3u) {
  let index = thisRound.firstRay + id.x;
  let pixel = pixelOf(rayList.pixels[min(index, rayList.count - 1u)]);
  let receiver = receiverAt(pixel);
  let origin = rayFrom(receiver.position, receiver.faceNormal);
  let direction = shadowView.view.toSun;
  var beam = Beam();
  if BEAMS {
    beam = beamOf(receiver, pixel, beams[beamIndexOf(pixel)]);
  }
  var light = NOT_THIS_ROUND;
  if index < rayList.count {
    light = lightInRound(id.x, origin, direction, beam);
  }
  if light != NOT_THIS_ROUND {
    textureStore(mask, pixel, vec4f(faded(receiver.position, light)));
  }
}
