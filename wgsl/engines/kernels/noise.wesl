const TAU = 6.283185307;

// An angle for each point of a grid, by Jimenez's interleaved gradient noise.
fn turnAt(point: vec2f) -> f32 {
  return TAU * fract(52.9829189 * fract(dot(point, vec2f(0.06711056, 0.00583715))));
}
