// Light from the reference image.
import package::render::shade::Texel;
import package::render::surface::Surface;

@group(0) @binding(2) var traced: texture_2d<f32>;

fn visibilityAt(surface: Surface, pixel: vec2u) -> f32 {
  return textureLoad(traced, pixel, 0).x;
}

fn texelUnder(surface: Surface) -> Texel {
  return Texel();
}
