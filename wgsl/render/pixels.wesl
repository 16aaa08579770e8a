// The G-buffer, and the image that it is shaded into. It is read as a storage texture, which llvmpipe does sooner.
import package::render::gbuffer::{Frame, Surface, unpackSurface};

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var surfaces: texture_storage_2d<rgba32uint, read>;
// The light that each pixel gives off, in a scene that has any.
@group(0) @binding(2) var emission: texture_2d<f32>;
@group(0) @binding(3) var image: texture_storage_2d<rgba8unorm, write>;

fn surfaceAt(pixel: vec2u) -> Surface {
  return unpackSurface(frame.view, textureLoad(surfaces, pixel), pixel);
}
