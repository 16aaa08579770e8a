// The colour spaces of ꟻLIP, and its measure of a difference in colour.

// From linear sRGB to CIE XYZ, each relative to D65's white, and back. Multiply from the left.
const XYZ_FROM_RGB = mat3x3f(
  vec3f(0.4339500, 0.3762098, 0.1898403),
  vec3f(0.2126729, 0.7151522, 0.0721750),
  vec3f(0.0177566, 0.1094680, 0.8727755),
);
const RGB_FROM_XYZ = mat3x3f(
  vec3f(3.0799545, -1.5371385, -0.5428160),
  vec3f(-0.9212583, 1.8760108, 0.0452474),
  vec3f(0.0528874, -0.2040259, 1.1511385),
);

// The paper's qc, pc and pt: distances are compressed by a power, and the nearest 40% take 95% of the range.
const COMPRESSION = 0.7;
const KNEE_DISTANCE = 0.4;
const KNEE_ERROR = 0.95;

// YyCxCz without its scales and offsets, which a linear filter leaves alone. The sRGB curve is undone here,
// because llvmpipe's own decoding of an sRGB texture is a polynomial that moves the result by 0.4%.
fn opponentOf(srgb: vec3f) -> vec3f {
  let rgb = select(pow((srgb + 0.055) / 1.055, vec3f(2.4)), srgb / 12.92, srgb <= vec3f(0.04045));
  let xyz = rgb * XYZ_FROM_RGB;
  return vec3f(xyz.y, xyz.x - xyz.y, xyz.y - xyz.z);
}

fn rgbOf(opponent: vec3f) -> vec3f {
  return saturate(vec3f(opponent.x + opponent.y, opponent.x, opponent.x - opponent.z) * RGB_FROM_XYZ);
}

// CIELAB, with chroma fading as lightness does: the Hunt effect.
fn huntLabOf(rgb: vec3f) -> vec3f {
  let xyz = rgb * XYZ_FROM_RGB;
  let toe = 6.0 / 29.0;
  let start = vec3f(toe * toe * toe);
  let f = select(xyz / (3.0 * toe * toe) + 4.0 / 29.0, pow(max(xyz, start), vec3f(1.0 / 3.0)), xyz > start);
  let lightness = 116.0 * f.y - 16.0;
  return vec3f(lightness, 0.01 * lightness * vec2f(500.0 * (f.x - f.y), 200.0 * (f.y - f.z)));
}

// `pow` is undefined at zero.
fn power(base: f32, exponent: f32) -> f32 {
  return select(0.0, pow(base, exponent), base > 0.0);
}

// The HyAB distance, compressed.
fn distanceBetween(a: vec3f, b: vec3f) -> f32 {
  let difference = huntLabOf(a) - huntLabOf(b);
  return power(abs(difference.x) + length(difference.yz), COMPRESSION);
}

// From 0 to 1, between two colours in linear RGB. No two are farther apart than green and blue.
fn colorError(a: vec3f, b: vec3f) -> f32 {
  let share = distanceBetween(a, b) / distanceBetween(vec3f(0.0, 1.0, 0.0), vec3f(0.0, 0.0, 1.0));
  let beyond = mix(KNEE_ERROR, 1.0, (share - KNEE_DISTANCE) / (1.0 - KNEE_DISTANCE));
  return select(beyond, share * KNEE_ERROR / KNEE_DISTANCE, share < KNEE_DISTANCE);
}
