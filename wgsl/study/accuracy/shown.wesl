// White where a pixel shows a surface that receives shadows, and black elsewhere.
import package::gpu::screen::Screen;
import package::render::gbuffer::NON_RECEIVER;
import package::render::pixels::surfaceAt;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let surface = surfaceAt(vec2u(screen.position.xy));
  return vec4f(f32(!surface.point.sky & (surface.point.kind < NON_RECEIVER)));
}
