import package::render::gbuffer::Surface;
import package::render::shade::{litColor, srgbFromLinear};

fn outputOf(surface: Surface, visibility: f32) -> vec4f {
  return vec4f(srgbFromLinear(litColor(surface, visibility)), 1.0);
}
