// Castaño's PCF: bilinear comparisons weighted 1, 2, 1 in 4 taps, or 1, 3, 4, 3, 1 in 9.
import constants::TAPS;
import package::engines::view::{modelView, tap};

// Each tap reads a pair of texels along each axis.
const PAIRS = select(3u, 2u, TAPS == 4u);
const TOTAL = select(12.0, 4.0, TAPS == 4u);

// The weights of a pair, for a point that is `share` of the way from one texel's centre to the next's.
fn weightsOf(pair: u32, share: f32) -> vec2f {
  if PAIRS == 2u {
    return select(vec2f(1.0 - share, 2.0 - share), vec2f(1.0 + share, share), pair == 1u);
  }
  let outer = select(vec2f(1.0 - share, 3.0 - 2.0 * share), vec2f(1.0 + 2.0 * share, share), pair == 2u);
  return select(outer, vec2f(4.0 - share, 3.0 + share), pair == 1u);
}

fn filtered(layer: u32, unit: vec3f, pixel: vec2f) -> f32 {
  let place = unit.xy * modelView.mapSize + 0.5;
  var light = 0.0;
  for (var i = 0u; i < TAPS; i++) {
    let pair = vec2u(i % PAIRS, i / PAIRS);
    let x = weightsOf(pair.x, fract(place.x));
    let y = weightsOf(pair.y, fract(place.y));
    let sums = vec2f(x.x + x.y, y.x + y.y);
    let first = floor(place) + 2.0 * vec2f(pair) - f32(PAIRS) + 0.5;
    light += sums.x * sums.y * tap(layer, first + vec2f(x.y, y.y) / sums, unit.z);
  }
  return light / (TOTAL * TOTAL);
}
