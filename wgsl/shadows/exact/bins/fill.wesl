// Fills the bins' lists with the triangles that may shade their points.
import chosen::table::floatsOf;
import constants::{BINS_ACROSS, CONES, MOST_PAIRS};
import package::gpu::dispatch::DISPATCH_ROW;
import package::gpu::limits::TINY;
import package::gpu::table::placeOf;
import package::rays::bvh::{ITEM_BITS, triangleAfter};
import package::rays::traversal::{bvhTable, greatest};
import package::rays::triangle::least;
import package::shadows::exact::bins::bins::{
  BAND_ROWS, bands, BIN_LANES, bins, JOB_ENTRIES, jobs, Pair, pairs, PARTS, rowsEntry, stepsOf
};
import package::shadows::exact::bins::shape::{boundsOf, planeOver, Shape, shapeOf, Span, spanOf};
import package::shadows::lookup::view::{cascades, shadowView};

@group(2) @binding(5) var links: texture_storage_2d<rgba32uint, write>;

// A triangle whose box covers more bins than this is cut into bands, so that no invocation has much more to do.
const SMALL = 24.0;

fn isOverPoints(bin: u32, depth: f32) -> bool {
  return stepsOf(depth) < atomicLoad(&bins.list[bin].deepest);
}

fn pairUp(pair: Pair, depth: f32) {
  if isOverPoints(pair.place, depth) {
    let index = atomicAdd(&bins.pairs, 1u);
    if index < MOST_PAIRS {
      pairs[index] = pair;
    }
  }
}

// Positive for the rows of a mirrored caster, since a map's own rows flip one axis. Each is scaled first, so that no
// product underflows.
fn handednessOf(rows: array<vec4f, 3>) -> f32 {
  let x = rows[0].xyz / (greatest(abs(rows[0].xyz)) + TINY);
  let y = rows[1].xyz / (greatest(abs(rows[1].xyz)) + TINY);
  return sign(dot(cross(x, y), rows[2].xyz));
}

// The far side of a solid shades nothing that its near side does not. It must be the far side to all of the sun.
fn isFarSide(triangle: u32, shape: Shape, handedness: f32, layer: u32) -> bool {
  let corners = transpose(mat3x3f(shape.xs, shape.ys, shape.zs));
  let normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  var lean = 0.0;
  if CONES {
    let scale = cascades.list[layer].scale;
    lean = shadowView.sunSpread * length(normal.xy * (scale.xy * (f32(BINS_ACROSS) / scale.z)));
  }
  return normal.z * handedness * floatsOf(bvhTable, triangle & ITEM_BITS).w < -lean;
}

// One workgroup a job.
@compute @workgroup_size(BIN_LANES)
fn pairTriangles(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let wanted = group.y * DISPATCH_ROW + group.x;
  let index = min(wanted, jobs.count - 1u);
  let job = jobs.list[index];
  let count = select(0u, job.range.triangleCount, wanted < jobs.count);
  if (lane < JOB_ENTRIES) & (count > 0u) {
    textureStore(links, placeOf(rowsEntry(index) + lane), bitcast<vec4u>(jobs.list[index].rows[lane]));
  }
  let handedness = handednessOf(job.rows);
  var i = lane;
  loop {
    let triangle = triangleAfter(job.range.firstTriangle, select(0u, i, i < count));
    let shape = shapeOf(index, triangle);
    let bounds = boundsOf(shape);
    let size = bounds.zw - bounds.xy + 1.0;
    let shown = (i < count) & all(size > vec2f(0.0)) & (least(shape.zs) <= 1.0) & !isFarSide(triangle, shape, handedness, job.layer);
    var cell = bounds.xy;
    if shown & (size.x * size.y <= SMALL) {
      loop {
        let bin = u32(i32((f32(job.layer * BINS_ACROSS) + cell.y) * f32(BINS_ACROSS) + cell.x));
        pairUp(Pair(bin, index, triangle), least(shape.zs));
        cell = select(vec2f(cell.x + 1.0, cell.y), vec2f(bounds.x, cell.y + 1.0), cell.x >= bounds.z);
        continuing {
          break if cell.y > bounds.w;
        }
      }
    } else if shown {
      loop {
        let band = atomicAdd(&bins.bands, 1u);
        if band < arrayLength(&bands) {
          bands[band] = Pair(u32(cell.y), index, triangle);
        }
        cell.y += f32(BAND_ROWS);
        continuing {
          break if cell.y > bounds.w;
        }
      }
    }
    i += BIN_LANES;
    continuing {
      break if i >= count;
    }
  }
}

// One invocation for each row of each band.
@compute @workgroup_size(BIN_LANES)
fn pairBands(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * BIN_LANES + lane;
  let count = atomicLoad(&bins.bands);
  let band = bands[min(index / BAND_ROWS, count - 1u)];
  let row = band.place + index % BAND_ROWS;
  let span = spanOf(shapeOf(band.job, band.triangle), f32(row), f32(row + 1u));
  let start = (jobs.list[band.job].layer * BINS_ACROSS + row) * BINS_ACROSS;
  let last = i32(floor(clamp(span.right, -1.0, f32(BINS_ACROSS - 1u))));
  var column = i32(clamp(span.left, 0.0, f32(BINS_ACROSS)));
  if (index / BAND_ROWS < count) & (row < BINS_ACROSS) & (column <= last) {
    loop {
      pairUp(Pair(start + u32(column), band.job, band.triangle), span.depth);
      column = i32(bins.list[start + u32(column)].next);
      continuing {
        break if column > last;
      }
    }
  }
}

// The parts that a span touches, in one row of the bin in `column`.
fn partsIn(span: Span, column: f32) -> u32 {
  let ends = floor((vec2f(span.left, span.right) - column) * f32(PARTS.x)) + vec2f(0.0, 1.0);
  let below = (vec2u(1u) << vec2u(vec2i(clamp(ends, vec2f(0.0), vec2f(f32(PARTS.x)))))) - 1u;
  return below.y & ~below.x;
}

// One invocation a pair.
@compute @workgroup_size(BIN_LANES)
fn linkPairs(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * BIN_LANES + lane;
  let count = atomicLoad(&bins.pairs);
  let pair = pairs[min(index, count - 1u)];
  let shape = shapeOf(pair.job, pair.triangle);
  let corner = vec2f(vec2i(vec2u(pair.place, pair.place / BINS_ACROSS) % BINS_ACROSS));
  var parts = 0u;
  var depth = 1.0;
  for (var row = 0u; row < PARTS.y; row++) {
    let top = corner.y + f32(row) / f32(PARTS.y);
    let span = spanOf(shape, top, top + 1.0 / f32(PARTS.y));
    parts |= partsIn(span, corner.x) << (row * PARTS.x);
    depth = min(depth, span.depth);
  }
  depth = max(depth, planeOver(shape, corner));
  let touches = (parts & atomicLoad(&bins.list[pair.place].parts)) != 0u;
  if (index < count) & touches & isOverPoints(pair.place, depth) {
    let next = atomicExchange(&bins.list[pair.place].head, index + 1u);
    textureStore(links, placeOf(index), vec4u(next, (stepsOf(depth) << 16u) | pair.job, parts, pair.triangle));
  }
}
