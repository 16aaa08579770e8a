// Light from the shadow pass.
import package::render::pixels::frame;
import package::render::shade::Texel;
import package::render::surface::{bendOf, Surface};
import package::shadows::lookup::lookup::mapVisibility;
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{cascades, shadowView};

fn visibilityAt(surface: Surface) -> f32 {
  return select(f32(surface.unshadowed), mapVisibility(surface.position, surface.faceNormal, bendOf(surface)), surface.receives);
}

fn texelUnder(surface: Surface) -> Texel {
  let layer = cascadeAt(surface.position);
  let cascade = cascades.list[layer];
  let perUnit = cascade.scale.xy * shadowView.mapSize;
  let place = (shadowView.lightFromWorld * surface.position - cascade.low).xy * perUnit;
  // A texel and a pixel are both projected on to the surface, and their areas compared.
  let tilts = abs(dot(surface.faceNormal, surface.sight) / dot(surface.faceNormal, frame.toSun));
  let texelsPerPixel = perUnit * surface.pixelSize;
  return Texel(layer, place, 0.5 * log2(tilts / (texelsPerPixel.x * texelsPerPixel.y)));
}
