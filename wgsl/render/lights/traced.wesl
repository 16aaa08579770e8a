// Light from an image of visibility, such as the reference.
import package::render::gbuffer::Surface;
import package::render::shade::Texel;

@group(0) @binding(4) var traced: texture_storage_2d<r32float, read>;

fn visibilityAt(surface: Surface) -> f32 {
  return visibilityInImage(surface);
}

fn visibilityInImage(surface: Surface) -> f32 {
  return select(f32(surface.unshadowed), textureLoad(traced, surface.pixel).x, surface.point.receives);
}

fn texelUnder(surface: Surface) -> Texel {
  return Texel();
}
