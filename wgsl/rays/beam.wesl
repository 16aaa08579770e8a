// Tests a triangle against all of a pixel's rays at once, as in Wyman, Hoetzlein and Lefohn's "Frustum-Traced Raster
// Shadows" (2015). With CONES they go to the sun's disc, and with ANTIALIAS they start all over the pixel's footprint.
// Each has a bit in two words.
//
// A triangle's plane must lie above the pixel's centre, as well as above a ray's own start. A ray that starts just
// beyond a crease would otherwise be blocked by the next triangle of its own surface. A triangle that is met well above
// the footprint is no such neighbour. It may be a wall that the sun grazes, whose far side the bins have left out.
import constants::{ANTIALIAS, CONES, CUT_OUTS, SUN_RAYS};
import package::rays::alpha::{alphaMaterialOf, isPresentIn};
import package::rays::disc::{discPoint, squarePoint};
import package::rays::traversal::{alphaTable, Beam, greatest};
import package::rays::triangle::{cutOutCorners, edgeFunctions, edgeWidths, Triangle};

const LOW_RAYS = min(SUN_RAYS, 32u);
const HIGH_RAYS = SUN_RAYS - LOW_RAYS;
const ALL_BLOCKED = vec2u(
  0xffffffffu >> (32u - LOW_RAYS),
  (0xffffffffu >> (32u - max(HIGH_RAYS, 1u))) * min(HIGH_RAYS, 1u),
);
// Under a sun with no size, every eighth ray shares one read of a cut-out's alpha.
const ALPHA_GROUP = 0x01010101u;
// In widths of the footprint: how far above it is well above it.
const WELL_ABOVE = 2.0;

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

// Those of `rays` that meet a cut-out where it is present, and those that the driver left no time to test.
fn raysOnCutOut(item: u32, weights: Weights, rays: vec2u) -> vec4u {
  let corners = cutOutCorners(item);
  let material = alphaMaterialOf(alphaTable, corners[0].w);
  var untested = rays;
  var hits = vec2u(0u);
  loop {
    let low = untested.x != 0u;
    let bit = firstTrailingBit(select(untested.y, untested.x, low)) % 32u;
    let one = select(vec2u(0u, 1u << bit), vec2u(1u << bit, 0u), low);
    let tested = untested & select(vec2u(ALPHA_GROUP << (bit % 8u)), one, CONES);
    let own = weightsOfRay(weights, select(bit + 32u, bit, low)).xyz;
    hits |= select(vec2u(0u), tested, isPresentIn(alphaTable, material, (corners * (own / dot(own, vec3f(1.0)))).xyz));
    untested ^= tested;
    continuing {
      break if (untested.x | untested.y) == 0u;
    }
  }
  return vec4u(hits, untested);
}

// Adds the rays that a triangle blocks, if it `exists`, to `blocked`. It is false if the driver cut it short. `item` is
// the triangle's entry, which is read only if it is a `cutOut`.
fn blockBeam(triangle: Triangle, item: u32, cutOut: bool, exists: bool, beam: Beam, blocked: ptr<function, vec2u>) -> bool {
  let starts = triangle.edges.starts;
  let runs = triangle.edges.runs;
  let height = dot(triangle.normal, triangle.corners[0]);
  let facing = sign(triangle.normal.z);
  let belowCentre = ANTIALIAS & (height * facing <= triangle.clearance) &
    (abs(triangle.normal.z) > beam.spread * length(triangle.normal.xy));
  let side = select(sign(height), facing, belowCentre);
  var weights = Weights(vec4f(edgeFunctions(triangle.edges), height) * side, mat2x4f(), mat2x4f());
  var sway = vec4f(0.0);
  if CONES {
    let across = vec4f(starts[1] * runs[2] - starts[2] * runs[1], 0.0) * (side * beam.spread);
    let up = vec4f(starts[2] * runs[0] - starts[0] * runs[2], 0.0) * (side * beam.spread);
    weights.disc = mat2x4f(across, up) * mat2x2f(beam.turn, vec2f(-beam.turn.y, beam.turn.x));
    sway = sqrt(across * across + up * up);
  }
  if ANTIALIAS {
    // How the weights change as the start moves along each axis.
    let shifts = mat3x4f(vec4f(-runs[1], -triangle.normal.x), vec4f(runs[0], -triangle.normal.y), vec4f(vec3f(0.0), -triangle.normal.z));
    let footprint = shifts * beam.footprint * side;
    weights.square = mat2x4f(footprint[0], footprint[1]);
    weights.middle += footprint[2];
    let width = length(beam.footprint[0]) + length(beam.footprint[1]);
    weights.middle.w -= select(0.0, WELL_ABOVE * width * abs(triangle.normal.z) + triangle.clearance, belowCentre);
    sway += 0.5 * (abs(footprint[0]) + abs(footprint[1]));
  }
  // Each edge is moved out by the rounding error, so that no ray slips between two triangles that share it.
  var widened = weights;
  widened.middle += vec4f((edgeWidths(triangle.edges) + beam.spread * abs(runs[2])) * triangle.slack, 0.0);
  let touches = exists & (belowCentre | (abs(height) > triangle.clearance)) & (greatest(starts[2]) > 0.0) &
    all(widened.middle + sway >= vec4f(0.0));
  var hits = select(vec2u(0u), ALL_BLOCKED, touches);
  if touches & any(widened.middle < sway) {
    hits = raysWithin(widened);
  }
  var tested = vec4u(hits & ~*blocked, 0u, 0u);
  if CUT_OUTS {
    if cutOut & ((tested.x | tested.y) != 0u) {
      tested = raysOnCutOut(item, weights, tested.xy);
    }
  }
  *blocked |= tested.xy;
  return (tested.z | tested.w) == 0u;
}
