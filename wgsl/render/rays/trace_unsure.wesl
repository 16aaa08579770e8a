// Finishes the listed pixels, a ray or a cone each.
import chosen::output::outputOf;
import package::render::pixels::surfaceAt;
import package::render::rays::rounds::{lightInRound, NOT_THIS_ROUND, RAY_LANES, thisRound};
import package::render::rays::unsure::{image, pixelOf, unsure};
import package::shadows::exact::ray::rayFrom;
import package::shadows::lookup::lookup::faded;
import package::shadows::lookup::view::shadowView;

@compute @workgroup_size(RAY_LANES)
fn traceUnsure(@builtin(global_invocation_id) id: vec3u) {
  let index = thisRound.firstRay + id.x;
  if index < unsure.count {
    let pixel = pixelOf(unsure.pixels[index]);
    let surface = surfaceAt(pixel);
    let light = lightInRound(id.x, rayFrom(surface.position, surface.faceNormal), shadowView.toSun, shadowView.sunSpread);
    if light != NOT_THIS_ROUND {
      textureStore(image, pixel, outputOf(surface, faded(surface.position, light)));
    }
  }
}
