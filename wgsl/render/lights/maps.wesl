// Light from the shadow pass.
import chosen::visibility::visibilityOf;
import package::render::shade::{Texel, texelOf};
import package::render::surface::{bendOf, Surface};
import package::shadows::lookup::lookup::mapVisibility;
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{cascades, shadowView};

// The light at a receiver that is not one of this frame's pixels. Under the exact filter it traces its own ray.
fn lookUp(surface: Surface) -> f32 {
  return visibilityOf(surface.position, surface.faceNormal, bendOf(surface));
}

fn visibilityAt(surface: Surface) -> f32 {
  // No map is read for what faces away from the sun, so the sky and all else that takes no shadow is said to.
  let faceNormal = select(-shadowView.toSun, surface.faceNormal, surface.receives);
  return select(f32(surface.unshadowed), mapVisibility(surface.position, faceNormal, bendOf(surface)), surface.receives);
}

fn texelUnder(surface: Surface) -> Texel {
  let layer = cascadeAt(surface.position);
  let cascade = cascades.list[layer];
  return texelOf(surface, layer, shadowView.lightFromWorld * surface.position - cascade.low, cascade.scale.xy * shadowView.mapSize);
}
