// A triangle over a map's bins. All that is said of it here errs toward its covering more, and being nearer the sun.
import constants::BINS_ACROSS;
import package::gpu::limits::TINY;
import package::rays::traversal::greatest;
import package::rays::triangle::least;
import package::shadows::exact::bins::bins::{cornersOf, jobs};

// The margin round a triangle: in bins, and as a share of its coordinates, which is several roundings.
const LEAST_MARGIN = 0.01;
const PLACE_ROUNDING = 1e-6;
// Beyond any bin or depth.
const NOWHERE = 1e9;
// A triangle with less area than this share of its extent squared is too thin for its plane to be trusted.
const THINNEST = 1e-4;

// The corners' columns, rows and depths.
struct Shape {
  xs: vec3f,
  ys: vec3f,
  zs: vec3f,
  margin: f32,
}

// The part of a shape between two heights.
struct Span {
  left: f32,
  right: f32,
  depth: f32,
}

fn shapeOf(job: u32, triangle: u32) -> Shape {
  let rows = jobs.list[job].rows;
  let axes = transpose(cornersOf(triangle, mat3x4f(rows[0], rows[1], rows[2])));
  let xs = (1.0 + axes[0]) * (f32(BINS_ACROSS) / 2.0);
  let ys = (1.0 - axes[1]) * (f32(BINS_ACROSS) / 2.0);
  return Shape(xs, ys, axes[2], LEAST_MARGIN + PLACE_ROUNDING * greatest(max(abs(xs), abs(ys))));
}

// The first column and row that a shape's box covers, and the last.
fn boundsOf(shape: Shape) -> vec4f {
  let low = floor(vec2f(least(shape.xs), least(shape.ys)) - shape.margin);
  let high = floor(vec2f(greatest(shape.xs), greatest(shape.ys)) + shape.margin);
  return vec4f(max(low, vec2f(0.0)), min(high, vec2f(f32(BINS_ACROSS - 1u))));
}

// The three edges are clipped side by side.
fn spanOf(shape: Shape, top: f32, bottom: f32) -> Span {
  let fall = shape.ys.yzx - shape.ys;
  let inverse = 1.0 / select(fall, vec3f(TINY), abs(fall) < vec3f(TINY));
  let atTop = (top - shape.margin - shape.ys) * inverse;
  let atBottom = (bottom + shape.margin - shape.ys) * inverse;
  let enter = max(min(atTop, atBottom), vec3f(0.0));
  let leave = min(max(atTop, atBottom), vec3f(1.0));
  let crosses = enter <= leave;
  let starts = mix(shape.xs, shape.xs.yzx, enter);
  let ends = mix(shape.xs, shape.xs.yzx, leave);
  return Span(
    least(select(vec3f(NOWHERE), min(starts, ends), crosses)) - shape.margin,
    greatest(select(vec3f(-NOWHERE), max(starts, ends), crosses)) + shape.margin,
    least(select(vec3f(NOWHERE), min(mix(shape.zs, shape.zs.yzx, enter), mix(shape.zs, shape.zs.yzx, leave)), crosses)),
  );
}

// The least depth of a shape's plane over the bin whose first corner is `corner`.
fn planeOver(shape: Shape, corner: vec2f) -> f32 {
  let corners = transpose(mat3x3f(shape.xs, shape.ys, shape.zs));
  let normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  let extent = max(abs(corners[1] - corners[0]), abs(corners[2] - corners[0]));
  let side = max(extent.x, extent.y) + 1.0;
  let trusted = abs(normal.z) > THINNEST * side * side;
  let perArea = 1.0 / select(1.0, normal.z, trusted);
  let slope = -normal.xy * perArea;
  let rounding = 2.0 * PLACE_ROUNDING * side * side * extent.z * abs(perArea);
  let middle = corners[0].z + dot(slope, corner + 0.5 - corners[0].xy);
  return select(0.0, middle - dot(abs(slope), vec2f(0.5 + shape.margin)) - rounding, trusted);
}
