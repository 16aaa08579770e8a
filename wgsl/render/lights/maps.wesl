// Light from the shadow pass's maps, looked up while shading.
import chosen::visibility::visibilityOf;
import package::render::gbuffer::Surface;
import package::render::shade::{Texel, texelOf};
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{cascades, shadowView};
import package::shadows::mask::mask::visibilityInMaps;
import package::shadows::mask::receiver::bendOf;

// The light at a receiver that is not one of this frame's pixels. Under the exact filter it traces its own ray.
fn lookUp(surface: Surface) -> f32 {
  return visibilityOf(surface.point.position, surface.point.faceNormal, bendOf(surface.point));
}

fn visibilityAt(surface: Surface) -> f32 {
  return select(f32(surface.unshadowed), visibilityInMaps(surface.point), surface.point.receives);
}

fn texelUnder(surface: Surface) -> Texel {
  return texelInMaps(surface);
}

fn texelInMaps(surface: Surface) -> Texel {
  let layer = cascadeAt(surface.point.position);
  let cascade = cascades.list[layer];
  return texelOf(surface, layer, shadowView.lightFromWorld * surface.point.position - cascade.low, cascade.scale.xy * shadowView.mapSize);
}
