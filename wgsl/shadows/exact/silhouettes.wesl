// Marks the casters' silhouettes, as the sun sees them, in the silhouette depth grid: the edges at which a surface ends
// or turns back, every edge of a steep face, and every edge of a cut-out.
import package::gpu::dispatch::DISPATCH_ROW;
import package::gpu::limits::{SNAP_MARGIN, TINY};
import package::gpu::tables::sampled::{entryOf, Table};
import package::shadows::casters::edges::{CUT_OUT_BIT, EDGE_ENTRIES, faceNormalOf};
import package::shadows::exact::jobs::Jobs;
import package::shadows::exact::silhouette_grid::{cellIndexOf, packDepth};
import package::shadows::fit::cascades::Cascades;

struct Grid {
  size: u32,
  mapSize: f32,
  cellTexels: f32,
  steepSlope: f32,
}

@group(0) @binding(0) var<uniform> cascades: Cascades;
@group(0) @binding(1) var<uniform> grid: Grid;
@group(0) @binding(2) var<storage, read_write> silhouettes: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> jobs: Jobs;
@group(0) @binding(4) var edges: Table;

const LANES = 32u;
// A segment that moves less than this many cells along an axis is parallel to the other; it keeps a divisor from 0.
const LEAST_STEP = 1e-9;
// What single precision may leave in a coordinate, as a share of it.
const PLACE_ROUNDING = 2.4e-7;
// In cells. With no more margin than this, a segment meets at most three cells of a column.
const WIDEST_MARGIN = 0.24;

fn isRedrawn(layer: u32) -> bool {
  return ((cascades.redraw >> layer) & 1u) != 0u;
}

// One workgroup a row, when only the GPU knows which maps are drawn again.
@compute @workgroup_size(LANES)
fn clearGrids(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let row = cellIndexOf(group.y, 0u, vec2i(0, i32(group.x)), grid.size);
  for (var x = lane; x < grid.size && isRedrawn(group.y); x += LANES) {
    atomicStore(&silhouettes[row + x], 0u);
  }
}

// Marks every cell that a segment comes near, column by column, or row by row if it is steep.
fn markSegment(layer: u32, a: vec3f, b: vec3f) {
  let along = b - a;
  let inverse = 1.0 / select(along.xy, vec2f(LEAST_STEP), abs(along.xy) < vec2f(LEAST_STEP));
  let toLow = (-1.0 - a.xy) * inverse;
  let toHigh = (f32(grid.size) - a.xy) * inverse;
  let enter = min(toLow, toHigh);
  let leave = max(toLow, toHigh);
  let inGrid = vec2f(max(0.0, max(enter.x, enter.y)), min(1.0, min(leave.x, leave.y)));
  let steep = abs(along.y) > abs(along.x);
  let ends = select(inGrid, inGrid.yx, select(along.x, along.y, steep) < 0.0);
  let run = select(along, along.yxz, steep) * (ends.y - ends.x);
  let start = select(a, a.yxz, steep) + select(along, along.yxz, steep) * ends.x;
  let farthest = max(abs(a.xy), abs(b.xy));
  let margin = min(SNAP_MARGIN / grid.cellTexels + PLACE_ROUNDING * max(farthest.x, farthest.y), WIDEST_MARGIN);
  let perColumn = 1.0 / max(run.x, LEAST_STEP);
  let lastColumn = select(-2.0, min(start.x + run.x + margin, f32(grid.size)), inGrid.x <= inGrid.y);
  for (var column = max(floor(start.x - margin), -1.0); column <= lastColumn; column += 1.0) {
    let shares = saturate((column - start.x + vec2f(-margin, 1.0 + margin)) * perColumn);
    let ys = start.y + run.y * shares;
    let depths = start.z + run.z * shares;
    let nearness = packDepth(min(depths.x, depths.y));
    let first = vec2i(floor(vec2f(column, min(ys.x, ys.y) - margin)));
    let last = vec2i(floor(vec2f(column, max(ys.x, ys.y) + margin)));
    markCell(layer, first, steep, nearness);
    if last.y > first.y {
      markCell(layer, last, steep, nearness);
      if last.y > first.y + 1 {
        markCell(layer, first + vec2i(0, 1), steep, nearness);
      }
    }
  }
}

fn markCell(layer: u32, cell: vec2i, swapped: bool, nearness: u32) {
  atomicMax(&silhouettes[cellIndexOf(layer, 0u, select(cell, cell.yx, swapped), grid.size)], nearness);
}

@compute @workgroup_size(LANES)
fn markSilhouettes(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = group.y * DISPATCH_ROW + group.x;
  let job = jobs.list[min(index, jobs.count - 1u)];
  let count = select(0u, job.range.edgeCount, index < jobs.count && isRedrawn(job.layer));
  let clipFromObject = mat3x4f(job.rows[0], job.rows[1], job.rows[2]);
  let half = grid.mapSize / (2.0 * grid.cellTexels);
  let gridScale = vec3f(half, -half, 1.0);
  let gridShift = vec3f(vec2f(half - 0.5 / grid.cellTexels), 0.0);
  // Cofactors carry normals into the grid. Each row is scaled by its length first, so that no product underflows.
  let lengths = vec3f(length(job.rows[0].xyz), length(job.rows[1].xyz), length(job.rows[2].xyz)) + TINY;
  let x = job.rows[0].xyz / lengths.x;
  let y = job.rows[1].xyz / lengths.y;
  let z = job.rows[2].xyz / lengths.z;
  let cofactors = mat3x3f(cross(y, z), cross(z, x), cross(x, y));
  let depthPerCell = lengths.z / (lengths.xy * half);
  let scale = cascades.list[job.layer].scale;
  let slopePerDepth = 2.0 * half * scale.xy / scale.z;
  // A stored normal is off by up to half a step on each axis.
  let rounding = vec3f(0.5) * mat3x3f(abs(cofactors[0]), abs(cofactors[1]), abs(cofactors[2]));
  for (var i = lane; i < count; i += LANES) {
    let a = entryOf(edges, EDGE_ENTRIES * (job.range.firstEdge + i));
    let b = entryOf(edges, EDGE_ENTRIES * (job.range.firstEdge + i) + 1u);
    let one = faceNormalOf(a.w) * cofactors;
    let other = faceNormalOf(b.w) * cofactors;
    let facing = max(abs(vec2f(one.z, other.z)) - rounding.z, vec2f(0.0));
    let falls = (abs(vec4f(one.xy, other.xy)) + rounding.xyxy) * depthPerCell.xyxy;
    let slopes = vec2f(length(falls.xy * slopePerDepth), length(falls.zw * slopePerDepth));
    let cutOut = (a.w & CUT_OUT_BIT) != 0u;
    if cutOut | (one.z * other.z <= 0.0) | any(slopes >= facing * grid.steepSlope) {
      // No texel holds a cut-out's faces, so its edge stands for as much of them as a cell can hold.
      let rises = (falls.xz + falls.yw) / max(facing, vec2f(LEAST_STEP));
      let shift = gridShift - vec3f(0.0, 0.0, select(0.0, min(max(rises.x, rises.y), 1.0), cutOut));
      let start = vec4f(bitcast<vec3f>(a.xyz), 1.0) * clipFromObject;
      let end = vec4f(bitcast<vec3f>(b.xyz), 1.0) * clipFromObject;
      markSegment(job.layer, start * gridScale + shift, end * gridScale + shift);
    }
  }
}
