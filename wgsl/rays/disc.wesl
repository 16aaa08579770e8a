// Where a pixel's rays go on the sun's disc, and where they start in its footprint. The truth and the exact filter share
// them.

const DISC_RAYS = 64u;
const GOLDEN_ANGLE = 2.39996323;
// The steps of Roberts's R2 sequence, any run of which covers a square evenly.
const SQUARE_STEPS = vec2f(0.75487767, 0.56984029);

// Point `i` of `count` that cover the unit disc evenly, on a golden-angle spiral.
fn discPoint(i: u32, count: u32) -> vec2f {
  let angle = f32(i32(i)) * GOLDEN_ANGLE;
  return sqrt((f32(i32(i)) + 0.5) / f32(count)) * vec2f(cos(angle), sin(angle));
}

// Point `i` of a square that reaches 0.5 each way. The first is its middle.
fn squarePoint(i: u32) -> vec2f {
  return fract(0.5 + f32(i32(i)) * SQUARE_STEPS) - 0.5;
}
