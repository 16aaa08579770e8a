// The maps in grey, side by side in a grid: darker is nearer the sun.
import chosen::storage::{maps, mapTexel};
import constants::CASCADE_COUNT;
import package::gpu::screen::Screen;
import package::render::pixels::surfaces;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let size = vec2f(textureDimensions(surfaces));
  // The number of columns that gives the largest squares.
  var grid = vec2f(1.0);
  var side = 0.0;
  for (var columns = 1.0; columns <= f32(CASCADE_COUNT); columns += 1.0) {
    let rows = ceil(f32(CASCADE_COUNT) / columns);
    let fits = min(size.x / columns, size.y / rows);
    grid = select(grid, vec2f(columns, rows), fits > side);
    side = max(side, fits);
  }
  let place = (screen.position.xy - (size - grid * side) / 2.0) / side;
  let unit = (fract(place) - 0.01) / 0.98;
  let layer = u32(max(floor(place.y) * grid.x + floor(place.x), 0.0));
  let shown = all((place >= vec2f(0.0)) & (place < grid) & (unit == saturate(unit))) & (layer < CASCADE_COUNT);
  let texels = vec2f(textureDimensions(maps));
  // Far from the camera is up.
  let depth = mapTexel(layer, (1.0 - unit) * texels, texels.x);
  // A map reaches toward the sun as far as the scene might, so the greys are spread over what it really holds.
  var nearest = 0.99;
  for (var i = 0u; i < 64u; i++) {
    let sample = (vec2f(vec2u(i % 8u, i / 8u)) + 0.5) / 8.0;
    nearest = min(nearest, mapTexel(layer, sample * texels, texels.x));
  }
  let grey = mix(0.2, 1.0, (depth - nearest) / (1.0 - nearest));
  return vec4f(vec3f(select(0.1, grey, shown)), 1.0);
}
