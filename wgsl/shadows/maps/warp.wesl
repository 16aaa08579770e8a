// The two exponential warps of depth that EVSM keeps moments of. 40 is about the most whose square fits a float.
const EXPONENTS = vec2f(40.0, -8.0);

fn warped(depth: f32) -> vec2f {
  return exp(EXPONENTS * (2.0 * depth - 1.0)) * vec2f(1.0, -1.0);
}
