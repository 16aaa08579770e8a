import chosen::comparison::weightedLight;
import constants::FILTER_RADIUS;
import package::shadows::lookup::probe::Probe;

const QUADS = FILTER_RADIUS;

// N×N bilinear comparisons under a tent, for N = 2 · QUADS - 1. They cover 2 · QUADS texels a side, so QUADS² reads
// are enough.
fn filtered(probe: Probe) -> f32 {
  let centre = floor(probe.texel + 0.5);
  var light = 0.0;
  for (var i = 0u; i < QUADS * QUADS; i++) {
    let corner = centre + 2.0 * vec2f(vec2u(i % QUADS, i / QUADS)) - f32(QUADS - 1u);
    let weights = f32(QUADS) - abs((corner - probe.texel).xxyy + vec4f(-0.5, 0.5, -0.5, 0.5));
    light += weightedLight(probe, corner, weights.xy, weights.zw);
  }
  return light / f32(QUADS * QUADS * QUADS * QUADS);
}
