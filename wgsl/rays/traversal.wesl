// Stackless traversal of a two-level BVH. Each node links to the one that follows its subtree in depth-first order.
import chosen::table::{entryOf, floatsOf, Table};
import constants::{ANTIALIAS, BEAMS, CONES};
import package::gpu::limits::{HUGE, TINY};
import package::rays::bvh::TOP_BIT;

@group(1) @binding(5) var bvhTable: Table;
@group(1) @binding(6) var alphaTable: Table;

// A point as a small offset from an anchor that is held in two floats, so that precision follows the offset.
struct RayOrigin {
  offset: vec3f,
  anchor: vec3f,
  anchorRest: vec3f,
  // The point may have sunk under its own triangle, which has this unit normal, by this share of the triangle's reach.
  normal: vec3f,
  sinkage: f32,
  // Nothing farther along the ray than this can block it.
  reach: f32,
  // For one of the truth's rays under ANTIALIAS: the step from here to the centre of its pixel.
  toCentre: vec3f,
}

// All of a pixel's rays. With BEAMS they are traced together.
struct Beam {
  // The tangent of the sun's angular radius, and the cosine and sine of the angle by which its points are turned.
  spread: f32,
  turn: vec2f,
  // Takes (x, y, 1), for a point of the square that reaches 0.5 each way, to the step from the origin to a ray's start.
  footprint: mat3x3f,
}

// How far a footprint reaches from the origin, on each axis.
fn extentOfFootprint(footprint: mat3x3f) -> vec3f {
  return 0.5 * (abs(footprint[0]) + abs(footprint[1])) + abs(footprint[2]);
}

// How far a ray has got: the next node of the top level and, if that is an instance which it is part way through, the
// next node there. All zero at the start. A driver may end any loop early, as Mesa does after 65,535 turns in one
// invocation, so every turn of every loop here leaves a place that the traversal can go on from.
struct Progress {
  top: u32,
  inner: u32,
  // For a beam: a bit for each of its rays that is blocked so far.
  blocked: vec2u,
}

// In place of the light, for a traversal that has not ended.
const CUT_SHORT = -1.0;

struct Traversal {
  origin: vec3f,
  // The reciprocal of the direction; for a cone, of its least and greatest on each axis.
  inverse: vec3f,
  inverseHigh: vec3f,
  // How far from the origin a ray of a beam may start.
  extent: vec3f,
  reach: f32,
  node: u32,
  end: u32,
}

fn reciprocal(v: vec3f) -> vec3f {
  return 1.0 / select(v, vec3f(TINY), abs(v) < vec3f(TINY));
}

// `spread` is how far a cone's rays stray from `direction` on each axis.
fn startTraversal(origin: vec3f, direction: vec3f, spread: vec3f, footprint: mat3x3f, reach: f32, node: u32, end: u32) -> Traversal {
  return Traversal(origin, reciprocal(direction - spread), reciprocal(direction + spread), extentOfFootprint(footprint), reach, node, end);
}

fn greatest(v: vec3f) -> f32 {
  return max(v.x, max(v.y, v.z));
}

fn passesThrough(traversal: Traversal, minima: vec3f, maxima: vec3f) -> bool {
  let extent = select(vec3f(0.0), traversal.extent, BEAMS && ANTIALIAS);
  let low = (minima - (traversal.origin + extent)) * select(traversal.inverse, traversal.inverseHigh, CONES);
  let high = (maxima - (traversal.origin - extent)) * traversal.inverse;
  var enter = min(low, high);
  var leave = max(low, high);
  if CONES {
    // A cone can widen both ways along an axis, and then never leaves that axis's slab.
    let rises = traversal.inverseHigh > vec3f(0.0);
    let falls = traversal.inverse < vec3f(0.0);
    enter = max(select(vec3f(0.0), low, rises), select(vec3f(0.0), high, falls));
    leave = select(select(high, low, falls), vec3f(HUGE), rises & falls);
  }
  return max(greatest(enter), 0.0) <= min(min(leave.x, traversal.reach), min(leave.y, leave.z));
}

// The next leaf of the top level that the ray or cone passes through, or 0 when there are no more.
fn nextInstance(traversal: ptr<function, Traversal>) -> u32 {
  var leaf = 0u;
  loop {
    let node = (*traversal).node;
    let low = entryOf(bvhTable, node);
    let high = entryOf(bvhTable, node + 1u);
    let hit = passesThrough(*traversal, bitcast<vec3f>(low.xyz), bitcast<vec3f>(high.xyz));
    let atLeaf = low.w >= TOP_BIT;
    leaf = select(0u, node, hit & atLeaf);
    (*traversal).node = select(0u, select(high.w, low.w, hit & !atLeaf), node != 0u);
    continuing {
      break if (leaf != 0u) | ((*traversal).node == 0u);
    }
  }
  return leaf;
}

// The link of the next such leaf in a mesh, or 0.
fn nextLeaf(traversal: ptr<function, Traversal>) -> u32 {
  var leaf = 0u;
  loop {
    let node = entryOf(bvhTable, (*traversal).node);
    let hit = passesThrough(*traversal, vec3f(vec3i(node.xyz & vec3u(0xffffu))), vec3f(vec3i(node.xyz >> vec3u(16u))));
    let atLeaf = node.w >= TOP_BIT;
    let inside = (*traversal).node < (*traversal).end;
    leaf = select(0u, node.w, hit & atLeaf & inside);
    (*traversal).node = select((*traversal).node, select(node.w, (*traversal).node + 1u, hit | atLeaf), inside);
    continuing {
      break if (leaf != 0u) | ((*traversal).node >= (*traversal).end);
    }
  }
  return leaf;
}

// An instance in ray space, which has the ray's origin at zero and the ray along +z.
struct Placed {
  rayFromObject: mat4x3f,
  // The size of the numbers that it came from.
  magnitude: f32,
  // The origin's normal, and its sinkage.
  own: vec4f,
  toCentre: vec3f,
  cutOut: bool,
  traversal: Traversal,
}

// How far the directions of a cone stray from its axis, on each axis of the space that `fromRay` leads to.
fn strayOf(fromRay: mat3x3f, spread: f32) -> vec3f {
  return spread * sqrt(fromRay[0] * fromRay[0] + fromRay[1] * fromRay[1]);
}

// The traversal starts from the node `inner`. `beam` is in ray space.
fn placeInstance(item: u32, origin: RayOrigin, worldFromRay: mat3x3f, beam: Beam, inner: u32) -> Placed {
  let x = floatsOf(bvhTable, item);
  let y = floatsOf(bvhTable, item + 1u);
  let z = floatsOf(bvhTable, item + 2u);
  let rest = entryOf(bvhTable, item + 3u);
  // The large parts must cancel before the small ones are added, and a compiler may reorder sums of floats. It cannot
  // reorder them across an operation on their bits, with a zero that it cannot see.
  let coarse = bitcast<vec3f>(bitcast<vec3u>(vec3f(x.w, y.w, z.w) - origin.anchor) ^ rest.www);
  let fromAnchor = coarse + (bitcast<vec3f>(rest.xyz) - origin.anchorRest);
  let translation = fromAnchor - origin.offset;
  let rayFromWorld = transpose(worldFromRay);
  let linear = rayFromWorld * transpose(mat3x3f(x.xyz, y.xyz, z.xyz));
  let adjugate = mat3x3f(cross(y.xyz, z.xyz), cross(z.xyz, x.xyz), cross(x.xyz, y.xyz));
  let objectFromWorld = adjugate * (1.0 / dot(x.xyz, adjugate[0]));
  let objectFromRay = objectFromWorld * worldFromRay;
  let stray = select(vec3f(0.0), strayOf(objectFromRay, beam.spread), CONES);
  let level = entryOf(bvhTable, item + 4u);
  let extent = entryOf(bvhTable, item + 5u);
  let scale = bitcast<vec3f>(extent.xyz);
  let start = (objectFromWorld * -translation - bitcast<vec3f>(level.xyz)) * scale;
  let footprint = objectFromRay * beam.footprint;
  let onGrid = mat3x3f(footprint[0] * scale, footprint[1] * scale, footprint[2] * scale);
  return Placed(
    mat4x3f(linear[0], linear[1], linear[2], rayFromWorld * translation),
    greatest(max(abs(fromAnchor), abs(origin.offset))),
    vec4f(rayFromWorld * origin.normal, origin.sinkage),
    rayFromWorld * origin.toCentre,
    extent.w >= TOP_BIT,
    startTraversal(start, objectFromRay[2] * scale, stray * scale, onGrid, origin.reach, max(level.w, inner), extent.w & ~TOP_BIT),
  );
}

// About cos 45°: a unit vector is at least that far from one of the x and y axes.
const DIAGONAL = 0.7;

fn perpendicularTo(direction: vec3f) -> vec3f {
  return normalize(cross(direction, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(direction.x) > DIAGONAL)));
}

// The axes of ray space, for a ray along the unit vector `direction`.
fn axesAlong(direction: vec3f) -> mat3x3f {
  let side = perpendicularTo(direction);
  return mat3x3f(side, cross(direction, side), direction);
}
