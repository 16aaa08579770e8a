// The surface buffer, and the image that it is shaded into.
import package::render::surface::{Frame, Surface, unpackSurface};

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var surfaces: texture_2d<u32>;
// The light that each pixel gives off, in a scene that has any.
@group(0) @binding(2) var emission: texture_2d<f32>;
@group(0) @binding(3) var image: texture_storage_2d<rgba8unorm, write>;

fn surfaceAt(pixel: vec2u) -> Surface {
  return unpackSurface(frame, textureLoad(surfaces, pixel, 0), pixel);
}
