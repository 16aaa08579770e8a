// What the two passes of ꟻLIP share. All its filters are separable, so one pass runs along rows and one down columns.

// Pixels that a filter reaches on each side.
const RADIUS = 10;
// An invocation filters four neighbouring pixels, which share all but three of their taps.
const RUN = 4;
const TAPS = 2 * RADIUS + RUN;
// A workgroup covers one block of pixels.
const BLOCK_WIDTH = 32;
const BLOCK_HEIGHT = 8;

// The weights of one offset.
struct Weights {
  // For Yy, Cx, and each of the two Gaussians of Cz.
  color: vec4f,
  // For luminance along a row: the first derivative of a Gaussian, the Gaussian, its second derivative, the Gaussian.
  feature: vec4f,
}

// Four pixels, a column each, for each kind of filter.
struct Sums {
  color: mat4x4f,
  feature: mat4x4f,
}

// From offset -RADIUS on, and then zeros.
@group(0) @binding(0) var<uniform> weights: array<Weights, TAPS>;
// The last column and row of the images.
@group(0) @binding(1) var<uniform> last: vec2i;
// The blocks to work on, as their first pixels. The others come out as zero, since the images agree there.
@group(0) @binding(2) var<storage, read> blocks: array<vec2i>;

// Moves the four pixels' weights on by one tap.
fn shifted(window: Sums, next: Weights) -> Sums {
  return Sums(
    mat4x4f(next.color, window.color[0], window.color[1], window.color[2]),
    mat4x4f(next.feature, window.feature[0], window.feature[1], window.feature[2]),
  );
}

fn scaled(window: mat4x4f, value: vec4f) -> mat4x4f {
  return mat4x4f(window[0] * value, window[1] * value, window[2] * value, window[3] * value);
}

fn added(sums: Sums, window: Sums, color: vec4f, feature: vec4f) -> Sums {
  return Sums(sums.color + scaled(window.color, color), sums.feature + scaled(window.feature, feature));
}
