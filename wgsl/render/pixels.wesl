// Reads the surface buffer.
import package::render::surface::{Frame, Surface, unpackSurface};

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var surfaces: texture_2d<u32>;

fn surfaceAt(pixel: vec2u) -> Surface {
  return unpackSurface(frame, textureLoad(surfaces, pixel, 0), vec2f(vec2i(pixel)) + 0.5);
}
