// A set of a beam's rays is a bit mask, in two words.
import constants::{ANTIALIAS, CONES, SUN_RAYS};
import package::rays::disc::{discPoint, squarePoint};

const LOW_RAYS = min(SUN_RAYS, 32u);
const HIGH_RAYS = SUN_RAYS - LOW_RAYS;
const ALL_BLOCKED = vec2u(
  0xffffffffu >> (32u - LOW_RAYS),
  (0xffffffffu >> (32u - max(HIGH_RAYS, 1u))) * min(HIGH_RAYS, 1u),
);

// A ray meets a triangle's plane where its corners have the weights `middle` + `disc` · its point of the disc +
// `square` · its point of the footprint. The fourth part is the height of the plane above the ray's start.
struct Weights {
  middle: vec4f,
  disc: mat2x4f,
  square: mat2x4f,
}

fn weightsOfRay(weights: Weights, ray: u32) -> vec4f {
  var sum = weights.middle;
  if ANTIALIAS {
    sum += weights.square * squarePoint(ray);
  }
  if CONES {
    sum += weights.disc * discPoint(ray, SUN_RAYS);
  }
  return sum;
}

// The ray's bit, if it misses: that is, if any of its weights has its sign bit set.
fn bitOf(weights: Weights, ray: u32) -> u32 {
  let bits = bitcast<vec4u>(weightsOfRay(weights, ray));
  let missed = bits.x | bits.y | bits.z | select(0u, bits.w, ANTIALIAS);
  return select(0u, (missed & 0x80000000u) >> (31u - ray % 32u), ray < SUN_RAYS);
}

// These are written out, so that the points are constants, and there is no loop for a driver to cut short.
fn fourBits(weights: Weights, ray: u32) -> u32 {
  return bitOf(weights, ray) | bitOf(weights, ray + 1u) | bitOf(weights, ray + 2u) | bitOf(weights, ray + 3u);
}

fn sixteenBits(weights: Weights, ray: u32) -> u32 {
  return fourBits(weights, ray) | fourBits(weights, ray + 4u) | fourBits(weights, ray + 8u) | fourBits(weights, ray + 12u);
}

fn raysWithin(weights: Weights) -> vec2u {
  let missed = vec2u(sixteenBits(weights, 0u) | sixteenBits(weights, 16u), sixteenBits(weights, 32u) | sixteenBits(weights, 48u));
  return ALL_BLOCKED & ~missed;
}

// The share of the light that the rays which are not `blocked` bring.
fn lightThrough(blocked: vec2u) -> f32 {
  let counts = countOneBits(blocked);
  return 1.0 - f32(counts.x + counts.y) / f32(SUN_RAYS);
}

// The first `count` rays, which are the nearest to the middle of the disc.
fn innerRays(count: u32) -> vec2u {
  let counts = vec2u(count, max(count, 32u) - 32u);
  return select((vec2u(1u) << (counts % 32u)) - 1u, vec2u(0xffffffffu), counts >= vec2u(32u));
}
