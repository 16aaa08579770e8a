// Exponential variance shadow maps: Chebyshev's bound on the light, from blurred moments of two warps of depth.
// Filtering 32-bit floats is an optional feature, so the four texels are mixed here.
import package::shadows::lookup::probe::Probe;
import package::shadows::lookup::view::shadowView;
import package::shadows::maps::warp::warped;

@group(1) @binding(7) var moments: texture_2d_array<f32>;

// As a share of the warped depth. A variance is a difference of squares, so below about this it is only rounding.
const LEAST_DEVIATION = 1e-3;

fn momentsAt(layer: u32, texel: vec2f) -> vec4f {
  return textureLoad(moments, vec2i(clamp(texel, vec2f(0.0), vec2f(shadowView.mapSize - 1.0))), layer, 0);
}

fn filtered(probe: Probe) -> f32 {
  let first = floor(probe.texel - 0.5);
  let share = probe.texel - 0.5 - first;
  let above = mix(momentsAt(probe.layer, first), momentsAt(probe.layer, first + vec2f(1.0, 0.0)), share.x);
  let below = mix(momentsAt(probe.layer, first + vec2f(0.0, 1.0)), momentsAt(probe.layer, first + 1.0), share.x);
  let mean = mix(above, below, share.y);
  // Moments cannot be compared texel by texel, so the receiver's slope becomes a bias across the blur.
  let depth = warped(min(probe.depth - dot(abs(probe.slope) + probe.give, vec2f(1.0)), 1.0));
  let least = depth * LEAST_DEVIATION;
  let variance = max(mean.zw - mean.xy * mean.xy, least * least);
  let behind = max(depth - mean.xy, vec2f(0.0));
  let bounds = variance / (variance + behind * behind);
  return saturate((min(bounds.x, bounds.y) - shadowView.bleedReduction) / (1.0 - shadowView.bleedReduction));
}
