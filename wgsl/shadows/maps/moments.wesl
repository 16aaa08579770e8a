// Turns one map into EVSM moments, blurred over 3×3 texels.
import chosen::storage::{maps, mapTexel};
import package::gpu::screen::Screen;
import package::shadows::maps::warp::warped;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let size = f32(textureDimensions(maps).x);
  var sum = vec4f(0.0);
  for (var i = 0u; i < 9u; i++) {
    let offset = vec2f(vec2u(i % 3u, i / 3u)) - 1.0;
    let depth = warped(mapTexel(screen.instance, screen.position.xy + offset, size));
    sum += vec4f(depth, depth * depth) / 9.0;
  }
  return sum;
}
