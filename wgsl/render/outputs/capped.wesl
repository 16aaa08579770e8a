import package::render::gbuffer::Surface;
import package::shadows::lookup::filters::cap::overCap;

// White where a penumbra is over its cap.
fn outputOf(surface: Surface, visibility: f32) -> vec4f {
  return vec4f(f32(overCap & surface.point.receives));
}
