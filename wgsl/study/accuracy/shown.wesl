// White where a pixel shows a surface, and black where it shows the sky.
import package::gpu::screen::Screen;
import package::render::pixels::surfaceAt;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  return vec4f(f32(!surfaceAt(vec2u(screen.position.xy)).sky));
}
