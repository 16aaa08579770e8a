// The rays that cover a sun which has a size, in the truth and under the exact filter.
const DISC_RAYS = 64u;
const GOLDEN_ANGLE = 2.39996323;

// Point `i` of `count` that cover the unit disc evenly, on a golden-angle spiral.
fn discPoint(i: u32, count: u32) -> vec2f {
  let angle = f32(i) * GOLDEN_ANGLE;
  return sqrt((f32(i) + 0.5) / f32(count)) * vec2f(cos(angle), sin(angle));
}
