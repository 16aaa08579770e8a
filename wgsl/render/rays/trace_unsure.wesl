// Finishes the listed pixels, a ray or a cone each.
import chosen::output::outputOf;
import package::render::pixels::{image, surfaceAt};
import package::render::rays::rounds::{lightInRound, NOT_THIS_ROUND, RAY_LANES, thisRound};
import package::render::rays::unsure::{pixelOf, unsure};
import package::shadows::exact::ray::rayFrom;
import package::shadows::lookup::lookup::faded;
import package::shadows::lookup::view::shadowView;

@compute @workgroup_size(RAY_LANES)
fn traceUnsure(@builtin(global_invocation_id) id: vec3u) {
  let index = thisRound.firstRay + id.x;
  let surface = surfaceAt(pixelOf(unsure.pixels[min(index, unsure.count - 1u)]));
  let origin = rayFrom(surface.position, surface.faceNormal);
  let direction = shadowView.toSun;
  var light = NOT_THIS_ROUND;
  if index < unsure.count {
    light = lightInRound(id.x, origin, direction, shadowView.sunSpread);
  }
  let color = outputOf(surface, faded(surface.position, light));
  if light != NOT_THIS_ROUND {
    textureStore(image, surface.pixel, color);
  }
}
