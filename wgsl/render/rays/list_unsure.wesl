// Shades the pixels that the maps decide, and lists the rest for trace_unsure.wesl to finish.
import chosen::light::visibilityAt;
import chosen::output::outputOf;
import package::gpu::screen::Screen;
import package::render::pixels::surfaceAt;
import package::shadows::lookup::probe::UNSURE;

struct Unsure {
  count: atomic<u32>,
  pixels: array<u32>,
}

@group(0) @binding(3) var<storage, read_write> unsure: Unsure;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let pixel = vec2u(vec2i(screen.position.xy));
  let surface = surfaceAt(pixel);
  let visibility = visibilityAt(surface);
  if visibility == UNSURE {
    unsure.pixels[atomicAdd(&unsure.count, 1u)] = pixel.x | (pixel.y << 16u);
  }
  return outputOf(surface, visibility);
}
