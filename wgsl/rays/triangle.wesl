// The ray-triangle test, by edge functions in the ray's own space, as in Woop, Benthin and Wald's "Watertight
// Ray/Triangle Intersection" (2013). Single rays, beams of rays and the bins all use it.
import chosen::table::floatsOf;
import constants::{ANTIALIAS, CUT_OUTS};
import package::rays::alpha::isPresent;
import package::rays::traversal::{alphaTable, bvhTable, greatest, Placed};

// Relative errors that single precision may leave in a vertex, across the ray and in a surface's own plane.
const EDGE_SLACK = 1.2e-7;
const PLANE_SLACK = 1e-6;
// The cosine of 2°, which is more than a normal loses by being stored in 8 bits an axis.
const PARALLEL = 0.9994;

// The three edges side by side, each opposite its corner. Column i holds their coordinates on axis i.
struct Edges {
  starts: mat3x3f,
  runs: mat3x3f,
}

fn edgesOf(corners: mat3x3f) -> Edges {
  let axes = transpose(corners);
  let starts = mat3x3f(axes[0].yzx, axes[1].yzx, axes[2].yzx);
  return Edges(starts, mat3x3f(axes[0].zxy, axes[1].zxy, axes[2].zxy) - starts);
}

// The corners' barycentric weights where the z axis meets the triangle's plane, times twice its signed area.
fn edgeFunctions(edges: Edges) -> vec3f {
  return edges.starts[0] * edges.runs[1] - edges.starts[1] * edges.runs[0];
}

// How much each edge function changes if the corners move by one unit across the ray.
fn edgeWidths(edges: Edges) -> vec3f {
  return abs(edges.runs[0]) + abs(edges.runs[1]);
}

fn edgeLengths(edges: Edges) -> vec3f {
  return max(abs(edges.runs[0]), max(abs(edges.runs[1]), abs(edges.runs[2])));
}

fn least(v: vec3f) -> f32 {
  return min(v.x, min(v.y, v.z));
}

// A bound on the size of the normal: the product of the two shorter edges.
fn normalBound(lengths: vec3f) -> f32 {
  return least(lengths * lengths.yzx);
}

// It is as long as twice the area. The two shorter edges give a sliver's normal with the least rounding error.
fn normalOf(a: vec3f, b: vec3f, c: vec3f, lengths: vec3f) -> vec3f {
  let longest = greatest(lengths);
  return select(
    select(cross(c - b, a - c), cross(b - a, c - b), lengths.y == longest),
    cross(a - c, b - a),
    lengths.x == longest,
  );
}

fn reachOfCorners(corners: mat3x3f) -> f32 {
  return greatest(max(abs(corners[0]), max(abs(corners[1]), abs(corners[2]))));
}

// A triangle in ray space.
struct Triangle {
  corners: mat3x3f,
  edges: Edges,
  normal: vec3f,
  // How far rounding may have moved a corner across the ray.
  slack: f32,
  // How far along the normal its plane must be, not to be the surface that the ray starts on.
  clearance: f32,
}

// `magnitude` and `own` are as in `Placed`.
fn triangleOf(a: vec3f, b: vec3f, c: vec3f, magnitude: f32, own: vec4f) -> Triangle {
  let edges = edgesOf(mat3x3f(a, b, c));
  let lengths = edgeLengths(edges);
  let normal = normalOf(a, b, c, lengths);
  let reach = reachOfCorners(mat3x3f(a, b, c));
  let scale = max(magnitude, reach);
  // A plane that passes within rounding error of the origin is the surface that the ray starts on.
  var clearance = normalBound(lengths) * scale * PLANE_SLACK;
  if own.w > 0.0 {
    let area = length(normal);
    clearance = max(clearance, select(0.0, area * reach * own.w, abs(dot(normal, own.xyz)) >= area * PARALLEL));
  }
  return Triangle(mat3x3f(a, b, c), edges, normal, scale * EDGE_SLACK, clearance);
}

fn triangleAt(item: u32, placed: Placed) -> Triangle {
  let a = placed.rayFromObject * vec4f(floatsOf(bvhTable, item).xyz, 1.0);
  let b = placed.rayFromObject * vec4f(floatsOf(bvhTable, item + 1u).xyz, 1.0);
  let c = placed.rayFromObject * vec4f(floatsOf(bvhTable, item + 2u).xyz, 1.0);
  return triangleOf(a, b, c, placed.magnitude, placed.own);
}

// For each corner of a cut-out triangle, what `alpha.wesl` calls its surface.
fn cutOutCorners(item: u32) -> mat3x4f {
  return mat3x4f(floatsOf(bvhTable, item + 3u), floatsOf(bvhTable, item + 4u), floatsOf(bvhTable, item + 5u));
}

// Whether a cut-out triangle is present at the point whose corners have `weights`.
fn isPresentAt(item: u32, weights: vec3f) -> bool {
  let corners = cutOutCorners(item);
  return isPresent(alphaTable, vec4f((corners * (weights / dot(weights, vec3f(1.0)))).xyz, corners[0].w));
}

fn hitsTriangle(item: u32, placed: Placed) -> bool {
  let triangle = triangleAt(item, placed);
  let side = sign(triangle.normal.z);
  let weights = edgeFunctions(triangle.edges) * side;
  // Each edge is moved out by the rounding error, so that no ray slips between two triangles that share it.
  let inside = all(weights >= -edgeWidths(triangle.edges) * triangle.slack);
  let height = dot(triangle.normal, triangle.corners[0]) * side;
  var hit = inside & (height > triangle.clearance);
  if ANTIALIAS {
    // As in `beam.wesl`, the plane must lie above the centre of the pixel too.
    hit = inside & (height >= 0.0) & (height - dot(triangle.normal, placed.toCentre) * side > triangle.clearance);
  }
  if CUT_OUTS {
    if hit & placed.cutOut {
      hit = isPresentAt(item, weights);
    }
  }
  return hit;
}
