// What a filter is given: a point in one map, with its bias applied.
import constants::AUTO_BIAS;
import package::gpu::limits::{GRAZING, SURFACE_CLEARANCE};
import package::shadows::lookup::view::{cascades, shadowView};

// What `filtered` returns when only a ray can tell.
const NEEDS_RAY = -1.0;

// As a share of the slope. Near edge-on to the sun a fold could explain any depth, and light would leak.
const MOST_GIVE = 1.5;

// A receiver as one map sees it.
struct Probe {
  layer: u32,
  texel: vec2f,
  depth: f32,
  // The change in the receiver's depth from one texel to the next. Zero under manual bias.
  slope: vec2f,
  // A texel's width and height, in the map's units of depth.
  texelSize: vec2f,
  // A pixel's width, in those units.
  pixelSize: f32,
  // What a fold in the receiver may add to `slope`, either way.
  give: vec2f,
  // Under the exact filter: how far the rays may start from the point, across, down and in depth, in those units.
  footprint: vec3f,
}

fn probeOf(layer: u32, light: vec3f, normal: vec3f, clearance: vec2f, bend: f32) -> Probe {
  let cascade = cascades.list[layer];
  let texelSize = 1.0 / (cascade.scale.xy * shadowView.mapSize);
  let texel = max(texelSize.x, texelSize.y);
  let gradient = normal.xy / max(-normal.z, GRAZING);
  var lift = shadowView.bias.z * texel;
  var towardSun = 0.0;
  var slope = vec2f(0.0);
  var give = vec2f(0.0);
  if AUTO_BIAS {
    // Each texel is compared with the receiver's plane at that texel, so only rounding is left to allow for.
    lift += clearance.x;
    towardSun = shadowView.bias.x * texel + clearance.y;
    slope = gradient * texelSize * cascade.scale.z;
    // Turning a plane by a small angle changes its slope by the angle times the square of the secant.
    give = min(bend / max(-normal.z, GRAZING), MOST_GIVE) * (1.0 + abs(gradient)) * texelSize * cascade.scale.z;
  } else {
    towardSun = (shadowView.bias.x + shadowView.bias.y * length(gradient)) * texel;
  }
  let unit = (light + normal * lift - cascade.low) * cascade.scale;
  // Snapping slides a triangle across the map by less than a step, which moves its depths by its slope.
  let snapped = shadowView.snap * dot(abs(slope), vec2f(1.0));
  let depth = unit.z - towardSun * cascade.scale.z - snapped - shadowView.quantum;
  let pixelSize = clearance.x / SURFACE_CLEARANCE * cascade.scale.z;
  return Probe(layer, unit.xy * shadowView.mapSize, depth, slope, texelSize * cascade.scale.z, pixelSize, give, vec3f(0.0));
}
