// Tests a point against a triangle in a map's coordinates. Those round differently from a ray's, so there are three
// answers, and the BVH keeps the last word on whatever rounding could turn.
import chosen::table::floatsOf;
import constants::CUT_OUTS;
import package::rays::alpha::{alphaOf, alphaQuadAt, weightsOf};
import package::rays::bvh::{ITEM_BITS, TOP_BIT};
import package::rays::trace::{alphaTable, bvhTable, greatest, PLANE_SLACK};
import package::render::bins::bins::Point;
import package::render::bins::shape::least;

// How far rounding may have moved a corner, as a share of the numbers that it came from.
const CORNER_ROUNDING = 5e-7;
// In a ray's clearances: a plane that is higher than the first blocks it, and one under the second does not. A map's
// casters have been pushed down by about one.
const HEIGHTS = vec2f(2.0, -1.0);

// Whether a cut-out is surely present, and whether it may be, where its corners have `weights`, give or take `slack`.
fn presenceAt(triangle: u32, weights: vec3f, slack: vec3f) -> vec2<bool> {
  let entry = triangle & ITEM_BITS;
  let corners = mat3x4f(floatsOf(bvhTable, entry + 3u), floatsOf(bvhTable, entry + 4u), floatsOf(bvhTable, entry + 5u));
  let perWeight = 1.0 / dot(weights, vec3f(1.0));
  let surface = (corners * (weights * perWeight)).xyz;
  let stray = (abs(corners[1] - corners[0]) * slack.y + abs(corners[2] - corners[0]) * slack.z).xyz * perWeight;
  let quad = alphaQuadAt(alphaTable, vec4f(surface, corners[0].w));
  let sway = weightsOf(quad, quad.shares + stray.xy * quad.size) - weightsOf(quad, quad.shares - stray.xy * quad.size);
  let highs = max(quad.alphas.xy, quad.alphas.zw);
  let lows = min(quad.alphas.xy, quad.alphas.zw);
  let doubt = (sway.x + sway.y) * (max(highs.x, highs.y) - min(lows.x, lows.y)) + stray.z;
  return vec2f(alphaOf(quad) * surface.z - quad.cutoff) >= vec2f(doubt, -doubt);
}

// Whether the triangle surely blocks the point's ray, and whether it may. `magnitude` is the size of the numbers that
// the point and the corners came from.
fn verdictOn(point: Point, triangle: u32, corners: mat3x3f, magnitude: f32) -> vec2<bool> {
  let axes = transpose(mat3x3f(
    (corners[0] - point.clip) * point.scale,
    (corners[1] - point.clip) * point.scale,
    (corners[2] - point.clip) * point.scale,
  ));
  let dx = axes[0].zxy - axes[0].yzx;
  let dy = axes[1].zxy - axes[1].yzx;
  let dz = axes[2].zxy - axes[2].yzx;
  let side = sign(dx.x * dy.y - dy.x * dx.y);
  let weights = (axes[0].yzx * dy - axes[1].yzx * dx) * side;
  let scale = max(magnitude, greatest(max(abs(axes[0]), max(abs(axes[1]), abs(axes[2])))));
  let slack = (abs(dx) + abs(dy)) * (scale * CORNER_ROUNDING);
  // The same as `clearance` in `trace.wesl`.
  let lengths = max(abs(dx), max(abs(dy), abs(dz)));
  let clearance = least(lengths * lengths.yzx) * scale * PLANE_SLACK;
  var verdict = vec2(all(weights > slack), all(weights >= -slack)) & (vec2f(-dot(weights, axes[2])) > HEIGHTS * clearance);
  if CUT_OUTS {
    if verdict.y & (triangle >= TOP_BIT) {
      verdict &= presenceAt(triangle, weights, slack);
    }
  }
  return verdict;
}
