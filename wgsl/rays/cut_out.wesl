// Tests a beam's rays against a cut-out's alpha. One read of its distance field settles the rays that are nearer to the
// middle of the beam than the outline is. Only the rest read the alpha itself.
import constants::{CONES, SUN_RAYS};
import package::gpu::limits::TINY;
import package::rays::alpha::{alphaMaterialOf, alphaSizeOf, isPresentIn, surroundingsIn};
import package::rays::ray_mask::{innerRays, Weights, weightsOfRay};
import package::rays::traversal::alphaTable;
import package::rays::triangle::cutOutCorners;

// Under a sun with no size, every eighth ray shares one read of the alpha.
const ALPHA_GROUP = 0x01010101u;

// Rays that surely meet a texture of `size` within `radius` texels of where the middle of the beam does.
fn raysNear(surfaces: Weights, size: vec2f, radius: f32) -> vec2u {
  // This takes a ray's surface to its step from the middle, in texels, times the sum of its weights.
  let toStep = mat4x2f(vec2f(size.x, 0.0), vec2f(0.0, size.y), vec2f(), -size * surfaces.middle.xy / surfaces.middle.w);
  let disc = toStep * surfaces.disc;
  let square = toStep * surfaces.square;
  let leastSum = surfaces.middle.w - length(vec2f(surfaces.disc[0].w, surfaces.disc[1].w)) -
    0.5 * (abs(surfaces.square[0].w) + abs(surfaces.square[1].w));
  // The disc becomes an ellipse, whose longer radius is the greater singular value.
  let turned = vec2f(disc[1].y, -disc[1].x);
  let ellipse = 0.5 * (length(disc[0] + turned) + length(disc[0] - turned));
  let box = 0.5 * length(abs(square[0]) + abs(square[1]));
  let share = saturate((radius * leastSum - box) / max(ellipse, TINY));
  return innerRays(u32(i32(share * share * f32(SUN_RAYS) + 0.5)));
}

// Those of `rays` that meet a cut-out where it is present, and those that the driver left no time to test.
fn raysOnCutOut(item: u32, weights: Weights, rays: vec2u) -> vec4u {
  let corners = cutOutCorners(item);
  let material = alphaMaterialOf(alphaTable, corners[0].w);
  // In place of a ray's weights, these give its surface times their sum, and that sum.
  let toSurface = mat4x4f(vec4f(corners[0].xyz, 1.0), vec4f(corners[1].xyz, 1.0), vec4f(corners[2].xyz, 1.0), vec4f());
  let surfaces = Weights(toSurface * weights.middle, toSurface * weights.disc, toSurface * weights.square);
  let around = surroundingsIn(alphaTable, material, surfaces.middle.xy / surfaces.middle.w);
  // Any other alpha than the texture's moves the outline.
  let usable = all(transpose(corners)[2] == vec3f(1.0)) & (surfaces.middle.w > 0.0);
  let settled = select(vec2u(0u), rays & raysNear(surfaces, vec2f(alphaSizeOf(material)), around.radius), usable);
  var untested = rays ^ settled;
  var hits = select(vec2u(0u), settled, around.present);
  loop {
    let low = untested.x != 0u;
    let word = select(untested.y, untested.x, low);
    let lowest = word & (0u - word);
    // A power of two gives its bit's number as a float's exponent, sooner than `firstTrailingBit` does on a CPU.
    let bit = ((bitcast<u32>(f32(i32(lowest))) >> 23u) + 1u) % 32u;
    let one = select(vec2u(0u, lowest), vec2u(lowest, 0u), low);
    let tested = untested & select(vec2u(ALPHA_GROUP << (bit % 8u)), one, CONES);
    let surface = weightsOfRay(surfaces, select(bit + 32u, bit, low));
    hits |= select(vec2u(0u), tested, isPresentIn(alphaTable, material, surface.xyz * (1.0 / surface.w)));
    untested ^= tested;
    continuing {
      break if (untested.x | untested.y) == 0u;
    }
  }
  return vec4u(hits, untested);
}
