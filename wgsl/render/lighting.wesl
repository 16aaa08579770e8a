// Shades each pixel once.
import chosen::light::visibilityAt;
import chosen::output::outputOf;
import package::gpu::screen::Screen;
import package::render::pixels::surfaceAt;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let pixel = vec2u(vec2i(screen.position.xy));
  let surface = surfaceAt(pixel);
  return outputOf(surface, visibilityAt(surface));
}
