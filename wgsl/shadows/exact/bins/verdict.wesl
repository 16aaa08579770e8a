// Tests a point against a triangle in a map's coordinates. Those round differently from a ray's, so there are three
// answers, and a point whose answer rounding could change is traced through the BVH.
import constants::CUT_OUTS;
import package::rays::alpha::{alphaMaterialOf, alphaOf, alphaQuadIn, weightsOf};
import package::rays::bvh::{ITEM_BITS, TOP_BIT};
import package::rays::traversal::alphaTable;
import package::rays::triangle::{
  cutOutCorners, edgeFunctions, edgeLengths, edgesOf, edgeWidths, normalBound, normalOf, PLANE_SLACK, reachOfCorners
};
import package::shadows::exact::bins::bins::Point;
import package::shadows::lookup::view::sinkage;

// How far rounding may have moved a corner, as a share of the numbers that it came from.
const CORNER_ROUNDING = 5e-7;
// In a ray's clearances: a plane that is higher than the first blocks it, and one under the second does not.
const HEIGHTS = vec2f(2.0, 0.25);
// A normal's length, and a corner's distance in a ray's own axes, may each exceed their bounds here by this much
// together.
const NORMAL_SLACK = 6.0;

// Whether a cut-out is surely present, and whether it may be, where its corners have `weights`, give or take `slack`.
fn presenceAt(triangle: u32, weights: vec3f, slack: vec3f) -> vec2<bool> {
  let corners = cutOutCorners(triangle & ITEM_BITS);
  let perWeight = 1.0 / dot(weights, vec3f(1.0));
  let surface = (corners * (weights * perWeight)).xyz;
  let moved = (abs(corners[1] - corners[0]) * slack.y + abs(corners[2] - corners[0]) * slack.z).xyz * perWeight;
  let stray = moved + max(abs(corners[0]), max(abs(corners[1]), abs(corners[2]))).xyz * CORNER_ROUNDING;
  let quad = alphaQuadIn(alphaTable, alphaMaterialOf(alphaTable, corners[0].w), surface);
  let sway = weightsOf(quad, quad.shares + stray.xy * quad.size) - weightsOf(quad, quad.shares - stray.xy * quad.size);
  let highs = max(quad.alphas.xy, quad.alphas.zw);
  let lows = min(quad.alphas.xy, quad.alphas.zw);
  let doubt = (sway.x + sway.y) * (max(highs.x, highs.y) - min(lows.x, lows.y)) + stray.z;
  return vec2f(alphaOf(quad) * surface.z - quad.cutoff) >= vec2f(doubt, -doubt);
}

// Whether the triangle surely blocks the point's ray, and whether it may. `magnitude` is the size of the numbers that
// the point and the corners came from.
fn verdictOn(point: Point, triangle: u32, corners: mat3x3f, magnitude: f32) -> vec2<bool> {
  let placed = mat3x3f((corners[0] - point.clip) * point.scale, (corners[1] - point.clip) * point.scale, (corners[2] - point.clip) * point.scale);
  let edges = edgesOf(placed);
  let lengths = edgeLengths(edges);
  let normal = normalOf(placed[0], placed[1], placed[2], lengths);
  let weights = edgeFunctions(edges) * sign(normal.z);
  let reach = reachOfCorners(placed);
  let scale = max(magnitude, reach);
  let slack = edgeWidths(edges) * (scale * CORNER_ROUNDING);
  // A point that may have sunk under its own triangle is not surely shaded by any that passes so close above it.
  let heights = (HEIGHTS * scale * PLANE_SLACK + vec2f(NORMAL_SLACK * reach * sinkage(), 0.0)) * normalBound(lengths);
  var verdict = vec2(all(weights > slack), all(weights >= -slack)) & (vec2f(-sign(normal.z) * dot(normal, placed[0])) > heights);
  if CUT_OUTS {
    if verdict.y & (triangle >= TOP_BIT) {
      verdict &= presenceAt(triangle, weights, slack);
    }
  }
  return verdict;
}
