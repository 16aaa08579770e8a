// Light from the shadow pass's mask.
import package::render::gbuffer::Surface;
import package::render::lights::maps::texelInMaps;
import package::render::lights::traced::visibilityInImage;
import package::render::shade::Texel;

fn visibilityAt(surface: Surface) -> f32 {
  return visibilityInImage(surface);
}

fn texelUnder(surface: Surface) -> Texel {
  return texelInMaps(surface);
}
