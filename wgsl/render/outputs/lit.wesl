import package::render::shade::{litColor, srgbFromLinear};
import package::render::surface::Surface;

fn outputOf(surface: Surface, visibility: f32) -> vec4f {
  return vec4f(srgbFromLinear(litColor(surface, visibility)), 1.0);
}
