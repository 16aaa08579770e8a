// White where a pixel shows a surface that receives shadows, and black elsewhere.
import package::gpu::screen::Screen;
import package::render::pixels::surfaceAt;
import package::render::surface::NON_RECEIVER;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let surface = surfaceAt(vec2u(screen.position.xy));
  return vec4f(f32(!surface.sky & (surface.kind < NON_RECEIVER)));
}
