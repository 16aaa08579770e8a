// Reads the surface buffer.
import package::render::surface::{Frame, Surface, unpackSurface};

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var surfaces: texture_2d<u32>;
// The light that each pixel gives off, in a scene that has any.
@group(0) @binding(2) var emission: texture_2d<f32>;

fn surfaceAt(pixel: vec2u) -> Surface {
  return unpackSurface(frame, textureLoad(surfaces, pixel, 0), pixel);
}
