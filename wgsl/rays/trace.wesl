// The steps of a walk through a two-level BVH. Nodes lie in depth-first order, so the walk needs no stack.
import chosen::table::{entryOf, floatsOf, Table};
import constants::{CONES, CUT_OUTS};
import package::gpu::limits::{HUGE, TINY};
import package::rays::alpha::isPresent;
import package::rays::bvh::TOP_BIT;

@group(1) @binding(5) var bvhTable: Table;
@group(1) @binding(6) var alphaTable: Table;

// Relative errors that single precision may leave in a vertex, across the ray and in a surface's own plane.
const EDGE_SLACK = 1.2e-7;
const PLANE_SLACK = 1e-6;
// The cosine of 2°, which is more than a normal loses by being stored in 8 bits an axis.
const PARALLEL = 0.9994;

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
}

// How far a ray has got: the next node of the top level and, if that is an instance which it is part way through, the
// next node there. All zero at the start. A driver may end any loop early, as Mesa does after 65,535 turns in one
// invocation, so every turn of every loop here leaves a place that the walk can go on from.
struct Progress {
  top: u32,
  inner: u32,
  // For a cone: a bit for each of its rays that is blocked so far.
  blocked: vec2u,
}

// In place of the light, for a walk that has not ended.
const CUT_SHORT = -1.0;

struct Walk {
  origin: vec3f,
  // The reciprocal of the direction; for a cone, of its least and greatest on each axis.
  inverse: vec3f,
  inverseHigh: vec3f,
  reach: f32,
  node: u32,
  end: u32,
}

fn reciprocal(v: vec3f) -> vec3f {
  return 1.0 / select(v, vec3f(TINY), abs(v) < vec3f(TINY));
}

// `spread` is how far a cone's rays stray from `direction` on each axis.
fn startWalk(level: vec4u, extent: vec4u, origin: vec3f, direction: vec3f, spread: vec3f, reach: f32, node: u32) -> Walk {
  let scale = bitcast<vec3f>(extent.xyz);
  return Walk(
    (origin - bitcast<vec3f>(level.xyz)) * scale,
    reciprocal((direction - spread) * scale),
    reciprocal((direction + spread) * scale),
    reach,
    max(level.w, node),
    extent.w & ~TOP_BIT,
  );
}

fn greatest(v: vec3f) -> f32 {
  return max(v.x, max(v.y, v.z));
}

// The link of the next leaf that the ray or cone passes through, or 0 when there are no more.
fn nextLeaf(walk: ptr<function, Walk>) -> u32 {
  var leaf = 0u;
  loop {
    let node = entryOf(bvhTable, (*walk).node);
    let low = (vec3f(vec3i(node.xyz & vec3u(0xffffu))) - (*walk).origin) *
      select((*walk).inverse, (*walk).inverseHigh, CONES);
    let high = (vec3f(vec3i(node.xyz >> vec3u(16u))) - (*walk).origin) * (*walk).inverse;
    var enter = min(low, high);
    var leave = max(low, high);
    if CONES {
      // A cone can widen both ways along an axis, and then never leaves that axis's slab.
      let rises = (*walk).inverseHigh > vec3f(0.0);
      let falls = (*walk).inverse < vec3f(0.0);
      enter = max(select(vec3f(0.0), low, rises), select(vec3f(0.0), high, falls));
      leave = select(select(high, low, falls), vec3f(HUGE), rises & falls);
    }
    let hit = max(greatest(enter), 0.0) <= min(min(leave.x, (*walk).reach), min(leave.y, leave.z));
    let atLeaf = node.w >= TOP_BIT;
    let inside = (*walk).node < (*walk).end;
    leaf = select(0u, node.w, hit & atLeaf & inside);
    (*walk).node = select((*walk).node, select(node.w, (*walk).node + 1u, hit | atLeaf), inside);
    continuing {
      break if (leaf != 0u) | ((*walk).node >= (*walk).end);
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
  cutOut: bool,
  walk: Walk,
}

// A triangle in ray space.
struct Triangle {
  corners: mat3x3f,
  normal: vec3f,
  // How far rounding may have moved a corner across the ray.
  slack: f32,
  // How far along the normal its plane must be, not to be the surface that the ray starts on.
  clearance: f32,
}

fn triangleAt(item: u32, placed: Placed) -> Triangle {
  let rayFromObject = placed.rayFromObject;
  let a = rayFromObject * vec4f(floatsOf(bvhTable, item).xyz, 1.0);
  let b = rayFromObject * vec4f(floatsOf(bvhTable, item + 1u).xyz, 1.0);
  let c = rayFromObject * vec4f(floatsOf(bvhTable, item + 2u).xyz, 1.0);
  // The two shorter edges give a sliver's normal with the least rounding error.
  let lengths = vec3f(greatest(abs(c - b)), greatest(abs(a - c)), greatest(abs(b - a)));
  let longest = greatest(lengths);
  let normal = select(
    select(cross(c - b, a - c), cross(b - a, c - b), lengths.y == longest),
    cross(a - c, b - a),
    lengths.x == longest,
  );
  let reach = greatest(max(abs(a), max(abs(b), abs(c))));
  let scale = max(placed.magnitude, reach);
  // A plane that passes within rounding error of the origin is the surface that the ray starts on.
  let shorter = select(select(lengths.xy, lengths.xz, lengths.y == longest), lengths.yz, lengths.x == longest);
  var clearance = shorter.x * shorter.y * scale * PLANE_SLACK;
  if placed.own.w > 0.0 {
    let area = length(normal);
    clearance = max(clearance, select(0.0, area * reach * placed.own.w, abs(dot(normal, placed.own.xyz)) >= area * PARALLEL));
  }
  return Triangle(mat3x3f(a, b, c), normal, scale * EDGE_SLACK, clearance);
}

// Whether a cut-out triangle is present at the point whose corners have `weights`.
fn isPresentAt(item: u32, weights: vec3f) -> bool {
  let corners = mat3x4f(floatsOf(bvhTable, item + 3u), floatsOf(bvhTable, item + 4u), floatsOf(bvhTable, item + 5u));
  return isPresent(alphaTable, vec4f((corners * (weights / dot(weights, vec3f(1.0)))).xyz, corners[0].w));
}

fn hitsTriangle(item: u32, placed: Placed) -> bool {
  let triangle = triangleAt(item, placed);
  let axes = transpose(triangle.corners);
  let dx = axes[0].zxy - axes[0].yzx;
  let dy = axes[1].zxy - axes[1].yzx;
  let side = sign(triangle.normal.z);
  let weights = (axes[0].yzx * dy - axes[1].yzx * dx) * side;
  // Each edge is moved out by the rounding error, so that no ray slips between two triangles that share it.
  let inside = all(weights >= -(abs(dx) + abs(dy)) * triangle.slack);
  var hit = inside & (dot(triangle.normal, triangle.corners[0]) * side > triangle.clearance);
  if CUT_OUTS {
    if hit & placed.cutOut {
      hit = isPresentAt(item, weights);
    }
  }
  return hit;
}

// How far the directions of a cone stray from its axis, on each axis of the space that `fromRay` leads to.
fn strayOf(fromRay: mat3x3f, spread: f32) -> vec3f {
  return spread * sqrt(fromRay[0] * fromRay[0] + fromRay[1] * fromRay[1]);
}

// The walk starts from the node `inner`. `spread` is the tangent of a cone's half angle.
fn placeInstance(item: u32, origin: RayOrigin, worldFromRay: mat3x3f, spread: f32, inner: u32) -> Placed {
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
  let stray = select(vec3f(0.0), strayOf(objectFromRay, spread), CONES);
  let extent = entryOf(bvhTable, item + 5u);
  return Placed(
    mat4x3f(linear[0], linear[1], linear[2], rayFromWorld * translation),
    greatest(max(abs(fromAnchor), abs(origin.offset))),
    vec4f(rayFromWorld * origin.normal, origin.sinkage),
    extent.w >= TOP_BIT,
    startWalk(entryOf(bvhTable, item + 4u), extent, objectFromWorld * -translation, objectFromRay[2], stray, origin.reach, inner),
  );
}

// About cos 45°: a unit vector is at least that far from one of the x and y axes.
const DIAGONAL = 0.7;

fn perpendicularTo(direction: vec3f) -> vec3f {
  return normalize(cross(direction, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(direction.x) > DIAGONAL)));
}
