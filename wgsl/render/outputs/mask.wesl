import chosen::light::texelUnder;
import package::render::gbuffer::{isScored, Surface};
import package::render::pixels::frame;
import package::shadows::mask::receiver::LIFTED;

// The range of log₂ pixels per texel that the mask holds, centred on 0.
const TEXEL_OCTAVES = 16.0;

// Visibility; whether the pixel is scored; its cascade; and log₂ of its pixels per texel.
fn outputOf(surface: Surface, visibility: f32) -> vec4f {
  let texel = texelUnder(surface);
  let scored = isScored(surface, frame.view.toSun);
  // The mask is that of the triangles themselves.
  let light = select(visibility, 0.0, surface.point.kind == LIFTED);
  return vec4f(select(light, 1.0, surface.point.sky), f32(scored), f32(texel.layer) / 255.0, texel.log2Pixels / TEXEL_OCTAVES + 0.5);
}
