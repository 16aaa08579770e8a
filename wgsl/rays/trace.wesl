// Any-hit rays through a two-level BVH. Nodes lie in depth-first order, so the walk needs no stack.
//
// level     2 entries: the grid's origin, the root node; the grid's scale, the end of the nodes | cut-out << 31
// node      1 entry: low | high << 16 on the grid for x, y and z; then the node after its subtree or, for a leaf,
//           its first item | count << 28 | 1 << 31
// instance  6 entries: three rows of worldFromObject; what rounding took from its translation; its mesh's level
// triangle  3 entries of positions; in a cut-out mesh, 3 more for `isPresent`
// The table starts with the top level.
import constants::CUT_OUTS;
import package::gpu::limits::{SNAP_CLEARANCE, TINY};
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

// A point as a small offset from an anchor that is held in two floats, so that precision follows the offset.
struct RayOrigin {
  offset: vec3f,
  anchor: vec3f,
  anchorRest: vec3f,
}

struct Walk {
  origin: vec3f,
  inverse: vec3f,
  node: u32,
  end: u32,
}

fn startWalk(level: vec4u, extent: vec4u, origin: vec3f, direction: vec3f) -> Walk {
  let scale = bitcast<vec3f>(extent.xyz);
  let stride = direction * scale;
  let inverse = 1.0 / select(stride, vec3f(TINY), abs(stride) < vec3f(TINY));
  return Walk((origin - bitcast<vec3f>(level.xyz)) * scale, inverse, level.w, extent.w & ~TOP_BIT);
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
fn hitsTriangle(item: u32, rayFromObject: mat4x3f, magnitude: f32, cutOut: bool) -> bool {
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
  let scale = max(magnitude, greatest(max(abs(a), max(abs(b), abs(c)))));
  // Each edge is moved out by the rounding error, so that no ray slips between two triangles that share it.
  let dx = xs.zxy - xs.yzx;
  let dy = ys.zxy - ys.yzx;
  let weights = (xs.yzx * dy - ys.yzx * dx) * sign(normal.z);
  let inside = all(weights >= -(abs(dx) + abs(dy)) * (scale * EDGE_SLACK));
  // A plane that passes within rounding error of the origin is the surface that the ray starts on.
  let height = dot(normal, a) * sign(normal.z);
  let shorter = select(select(lengths.xy, lengths.xz, lengths.y == longest), lengths.yz, lengths.x == longest);
  var hit = inside & (height > shorter.x * shorter.y * scale * PLANE_SLACK);
  if CUT_OUTS {
    if hit & cutOut {
      let corners = mat3x4f(floatsOf(bvhTable, item + 3u), floatsOf(bvhTable, item + 4u), floatsOf(bvhTable, item + 5u));
      hit = isPresent(alphaTable, vec4f((corners * (weights / dot(weights, vec3f(1.0)))).xyz, corners[0].w));
    }
  }
  return hit;
}

fn hitsInstance(item: u32, origin: RayOrigin, rayFromWorld: mat3x3f, direction: vec3f) -> bool {
  let x = floatsOf(bvhTable, item);
  let y = floatsOf(bvhTable, item + 1u);
  let z = floatsOf(bvhTable, item + 2u);
  let fromAnchor = (vec3f(x.w, y.w, z.w) - origin.anchor) + (floatsOf(bvhTable, item + 3u).xyz - origin.anchorRest);
  let translation = fromAnchor - origin.offset;
  let linear = rayFromWorld * transpose(mat3x3f(x.xyz, y.xyz, z.xyz));
  let rayFromObject = mat4x3f(linear[0], linear[1], linear[2], rayFromWorld * translation);
  let magnitude = greatest(max(abs(fromAnchor), abs(origin.offset)));
  let adjugate = mat3x3f(cross(y.xyz, z.xyz), cross(z.xyz, x.xyz), cross(x.xyz, y.xyz));
  let objectFromWorld = adjugate * (1.0 / dot(x.xyz, adjugate[0]));
  let extent = entryOf(bvhTable, item + 5u);
  let cutOut = extent.w >= TOP_BIT;
  var walk = startWalk(entryOf(bvhTable, item + 4u), extent, objectFromWorld * -translation, objectFromWorld * direction);
  var hit = false;
  loop {
    let leaf = nextLeaf(&walk);
    var triangle = leaf & ITEM_BITS;
    var left = i32(leaf >> LEAF_COUNT_SHIFT) & 7;
    loop {
      hit = (left > 0) & hitsTriangle(triangle, rayFromObject, magnitude, cutOut);
      triangle += select(TRIANGLE_ENTRIES, CUT_OUT_ENTRIES, cutOut);
      left--;
      continuing {
        break if hit | (left <= 0);
      }
    }
    continuing {
      break if hit | (walk.node >= walk.end);
    }
  }
  return hit;
}

// About cos 45°: a unit vector is at least that far from one of the x and y axes.
const DIAGONAL = 0.7;

fn perpendicularTo(direction: vec3f) -> vec3f {
  return normalize(cross(direction, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(direction.x) > DIAGONAL)));
}

// Whether anything lies along the unit vector `direction` from `origin`.
fn isBlocked(origin: RayOrigin, direction: vec3f) -> bool {
  let side = perpendicularTo(direction);
  let rayFromWorld = transpose(mat3x3f(side, cross(direction, side), direction));
  var walk = startWalk(entryOf(bvhTable, 0u), entryOf(bvhTable, 1u), origin.anchor + origin.offset, direction);
  var hit = false;
  loop {
    let leaf = nextLeaf(&walk);
    if leaf != 0u {
      hit = hitsInstance(leaf & ITEM_BITS, origin, rayFromWorld, direction);
    }
    continuing {
      break if hit | (walk.node >= walk.end);
    }
  }
  return hit;
}

// Where a ray leaves a surface: just clear of it.
fn clearOfSurface(position: vec3f, normal: vec3f, pixelSize: f32) -> vec3f {
  return position + normal * (pixelSize * SNAP_CLEARANCE);
}
