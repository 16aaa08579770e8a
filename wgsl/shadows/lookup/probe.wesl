// What a filter is given: a point in one map, with its bias applied.
import constants::AUTO_BIAS;
import package::shadows::lookup::view::{cascades, GRAZING, shadowView};

// What `filtered` returns when only a ray can tell.
const UNSURE = -1.0;

// A receiver as one map sees it.
struct Probe {
  layer: u32,
  texel: vec2f,
  depth: f32,
  // The change in the receiver's depth from one texel to the next. Zero under manual bias.
  slope: vec2f,
  // A texel's width and height, in the map's units of depth.
  texelSize: vec2f,
}

fn probeOf(layer: u32, light: vec3f, normal: vec3f, clearance: vec2f) -> Probe {
  let cascade = cascades.list[layer];
  let texelSize = 1.0 / (cascade.scale.xy * shadowView.mapSize);
  let texel = max(texelSize.x, texelSize.y);
  let gradient = normal.xy / max(-normal.z, GRAZING);
  var lift = shadowView.bias.z * texel;
  var towardSun = 0.0;
  var slope = vec2f(0.0);
  if AUTO_BIAS {
    // Each texel is compared with the receiver's plane at that texel, so only rounding is left to allow for.
    lift += clearance.x + shadowView.slack;
    towardSun = shadowView.bias.x * texel + clearance.y;
    slope = gradient * texelSize * cascade.scale.z;
  } else {
    towardSun = (shadowView.bias.x + shadowView.bias.y * length(gradient)) * texel;
  }
  let unit = (light + normal * lift - cascade.low) * cascade.scale;
  // Snapping slides a triangle across the map by less than a step, which moves its depths by its slope.
  let snapped = shadowView.snap * dot(abs(slope), vec2f(1.0));
  let depth = unit.z - towardSun * cascade.scale.z - snapped - shadowView.quantum;
  return Probe(layer, unit.xy * shadowView.mapSize, depth, slope, texelSize * cascade.scale.z);
}
