// Light from the reference image.
import package::render::shade::Texel;
import package::render::surface::Surface;

@group(0) @binding(4) var traced: texture_2d<f32>;

fn visibilityAt(surface: Surface) -> f32 {
  return select(f32(surface.unshadowed), textureLoad(traced, surface.pixel, 0).x, surface.receives);
}

fn texelUnder(surface: Surface) -> Texel {
  return Texel();
}
