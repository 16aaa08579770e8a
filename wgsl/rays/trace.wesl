// Any-hit rays through a two-level BVH. Nodes lie in depth-first order, so the walk needs no stack.
//
// level     2 entries: the grid's origin, the root node; the grid's scale, the end of the nodes | cut-out << 31
// node      1 entry: low | high << 16 on the grid for x, y and z; then the node after its subtree or, for a leaf,
//           its first item | count << 28 | 1 << 31
// instance  6 entries: three rows of worldFromObject; what rounding took from its translation, and 0;
//           its mesh's level
// triangle  3 entries of positions; in a cut-out mesh, 3 more for `isPresent`
// The table starts with the top level.
import constants::CUT_OUTS;
import package::gpu::limits::TINY;
import package::gpu::table::{entryOf, floatsOf};
import package::rays::alpha::isPresent;

@group(1) @binding(5) var bvhTable: texture_2d<u32>;
@group(1) @binding(6) var alphaTable: texture_2d<u32>;

const TOP_BIT = 0x80000000u;
const LEAF_COUNT_SHIFT = 28u;
const ITEM_BITS = (1u << LEAF_COUNT_SHIFT) - 1u;
const TRIANGLE_ENTRIES = 3u;
const CUT_OUT_ENTRIES = 6u;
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
}

// How far a ray has got: the next node of the top level and, if that is an instance which it is part way through, the
// next node there. All zero at the start. A driver may end any loop early, as Mesa does after 65,535 turns in one
// invocation, so every turn of every loop here leaves a place that the walk can go on from.
struct Progress {
  top: u32,
  inner: u32,
}

const CLEAR = 0u;
const BLOCKED = 1u;
const CUT_SHORT = 2u;

struct Walk {
  origin: vec3f,
  inverse: vec3f,
  node: u32,
  end: u32,
}

fn startWalk(level: vec4u, extent: vec4u, origin: vec3f, direction: vec3f, node: u32) -> Walk {
  let scale = bitcast<vec3f>(extent.xyz);
  let stride = direction * scale;
  let inverse = 1.0 / select(stride, vec3f(TINY), abs(stride) < vec3f(TINY));
  return Walk((origin - bitcast<vec3f>(level.xyz)) * scale, inverse, max(level.w, node), extent.w & ~TOP_BIT);
}

fn greatest(v: vec3f) -> f32 {
  return max(v.x, max(v.y, v.z));
}

// The link of the next leaf that the ray passes through, or 0 when there are no more.
fn nextLeaf(walk: ptr<function, Walk>) -> u32 {
  var leaf = 0u;
  loop {
    let node = entryOf(bvhTable, (*walk).node);
    let low = (vec3f(vec3i(node.xyz & vec3u(0xffffu))) - (*walk).origin) * (*walk).inverse;
    let high = (vec3f(vec3i(node.xyz >> vec3u(16u))) - (*walk).origin) * (*walk).inverse;
    let leave = max(low, high);
    let hit = max(greatest(min(low, high)), 0.0) <= min(leave.x, min(leave.y, leave.z));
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

// Ray space has the ray's origin at zero and the ray along +z. `magnitude` is the size of the numbers it came from.
// `own` is the origin's normal, in ray space, and its sinkage.
fn hitsTriangle(item: u32, rayFromObject: mat4x3f, magnitude: f32, own: vec4f, cutOut: bool) -> bool {
  let a = rayFromObject * vec4f(floatsOf(bvhTable, item).xyz, 1.0);
  let b = rayFromObject * vec4f(floatsOf(bvhTable, item + 1u).xyz, 1.0);
  let c = rayFromObject * vec4f(floatsOf(bvhTable, item + 2u).xyz, 1.0);
  let xs = vec3f(a.x, b.x, c.x);
  let ys = vec3f(a.y, b.y, c.y);
  // The two shorter edges give a sliver's normal with the least rounding error.
  let lengths = vec3f(greatest(abs(c - b)), greatest(abs(a - c)), greatest(abs(b - a)));
  let longest = greatest(lengths);
  let normal = select(
    select(cross(c - b, a - c), cross(b - a, c - b), lengths.y == longest),
    cross(a - c, b - a),
    lengths.x == longest,
  );
  let reach = greatest(max(abs(a), max(abs(b), abs(c))));
  let scale = max(magnitude, reach);
  // Each edge is moved out by the rounding error, so that no ray slips between two triangles that share it.
  let dx = xs.zxy - xs.yzx;
  let dy = ys.zxy - ys.yzx;
  let weights = (xs.yzx * dy - ys.yzx * dx) * sign(normal.z);
  let inside = all(weights >= -(abs(dx) + abs(dy)) * (scale * EDGE_SLACK));
  // A plane that passes within rounding error of the origin is the surface that the ray starts on.
  let height = dot(normal, a) * sign(normal.z);
  let shorter = select(select(lengths.xy, lengths.xz, lengths.y == longest), lengths.yz, lengths.x == longest);
  var hit = inside & (height > shorter.x * shorter.y * scale * PLANE_SLACK);
  if own.w > 0.0 {
    let area = length(normal);
    hit &= (abs(dot(normal, own.xyz)) < area * PARALLEL) | (height > area * reach * own.w);
  }
  if CUT_OUTS {
    if hit & cutOut {
      let corners = mat3x4f(floatsOf(bvhTable, item + 3u), floatsOf(bvhTable, item + 4u), floatsOf(bvhTable, item + 5u));
      hit = isPresent(alphaTable, vec4f((corners * (weights / dot(weights, vec3f(1.0)))).xyz, corners[0].w));
    }
  }
  return hit;
}

// Walks on from the node `inner`, and leaves there the node to go on from, or 0 once there is none.
fn hitsInstance(item: u32, origin: RayOrigin, rayFromWorld: mat3x3f, direction: vec3f, inner: ptr<function, u32>) -> bool {
  let x = floatsOf(bvhTable, item);
  let y = floatsOf(bvhTable, item + 1u);
  let z = floatsOf(bvhTable, item + 2u);
  let rest = entryOf(bvhTable, item + 3u);
  // The large parts must cancel before the small ones are added, and a compiler may reorder sums of floats. It cannot
  // reorder them across an operation on their bits, with a zero that it cannot see.
  let coarse = bitcast<vec3f>(bitcast<vec3u>(vec3f(x.w, y.w, z.w) - origin.anchor) ^ rest.www);
  let fromAnchor = coarse + (bitcast<vec3f>(rest.xyz) - origin.anchorRest);
  let translation = fromAnchor - origin.offset;
  let linear = rayFromWorld * transpose(mat3x3f(x.xyz, y.xyz, z.xyz));
  let rayFromObject = mat4x3f(linear[0], linear[1], linear[2], rayFromWorld * translation);
  let magnitude = greatest(max(abs(fromAnchor), abs(origin.offset)));
  let own = vec4f(rayFromWorld * origin.normal, origin.sinkage);
  let adjugate = mat3x3f(cross(y.xyz, z.xyz), cross(z.xyz, x.xyz), cross(x.xyz, y.xyz));
  let objectFromWorld = adjugate * (1.0 / dot(x.xyz, adjugate[0]));
  let extent = entryOf(bvhTable, item + 5u);
  let cutOut = extent.w >= TOP_BIT;
  let level = entryOf(bvhTable, item + 4u);
  var walk = startWalk(level, extent, objectFromWorld * -translation, objectFromWorld * direction, *inner);
  var hit = false;
  loop {
    let leaf = nextLeaf(&walk);
    var triangle = leaf & ITEM_BITS;
    var left = i32(leaf >> LEAF_COUNT_SHIFT) & 7;
    loop {
      hit = (left > 0) & hitsTriangle(triangle, rayFromObject, magnitude, own, cutOut);
      triangle += select(TRIANGLE_ENTRIES, CUT_OUT_ENTRIES, cutOut);
      left--;
      continuing {
        break if hit | (left <= 0);
      }
    }
    // A leaf with triangles left is still to do.
    walk.node -= u32(left > 0);
    continuing {
      break if hit | (walk.node >= walk.end);
    }
  }
  *inner = select(0u, walk.node, walk.node < walk.end);
  return hit;
}

// About cos 45°: a unit vector is at least that far from one of the x and y axes.
const DIAGONAL = 0.7;

fn perpendicularTo(direction: vec3f) -> vec3f {
  return normalize(cross(direction, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(direction.x) > DIAGONAL)));
}

// Whether anything lies along the unit vector `direction` from `origin`: CLEAR, BLOCKED, or CUT_SHORT at `progress`.
fn walkRay(origin: RayOrigin, direction: vec3f, progress: ptr<function, Progress>) -> u32 {
  let side = perpendicularTo(direction);
  let rayFromWorld = transpose(mat3x3f(side, cross(direction, side), direction));
  let start = origin.anchor + origin.offset;
  var walk = startWalk(entryOf(bvhTable, 0u), entryOf(bvhTable, 1u), start, direction, (*progress).top);
  var inner = (*progress).inner;
  var hit = false;
  loop {
    let leaf = nextLeaf(&walk);
    if leaf != 0u {
      hit = hitsInstance(leaf & ITEM_BITS, origin, rayFromWorld, direction, &inner);
      walk.node -= u32(inner != 0u);
    }
    continuing {
      break if hit | (walk.node >= walk.end);
    }
  }
  *progress = Progress(walk.node, inner);
  return select(select(CLEAR, CUT_SHORT, walk.node < walk.end), BLOCKED, hit);
}
