// Draws one mip level from the level above it.
import package::gpu::screen::Screen;

@group(0) @binding(0) var above: texture_2d<f32>;

// Under one step of 8-bit alpha, so that a block of nothing but holes still has a colour.
const LEAST_WEIGHT = 1e-3;

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let last = textureDimensions(above) - 1u;
  var sum = vec4f(0.0);
  for (var i = 0u; i < 4u; i++) {
    let texel = textureLoad(above, min(2u * vec2u(screen.position.xy) + vec2u(i & 1u, i >> 1u), last), 0);
    // Weighting by alpha keeps the colour of a cut-out's holes from bleeding into it.
    sum += vec4f(texel.rgb, 1.0) * max(texel.a, LEAST_WEIGHT);
  }
  return vec4f(sum.rgb / sum.a, sum.a / 4.0);
}
