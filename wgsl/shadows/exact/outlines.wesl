// Marks the casters' outlines, as the sun sees them, in the doubt grid.
import package::gpu::dispatch::DISPATCH_ROW;
import package::gpu::table::entryOf;
import package::shadows::exact::doubt::{doubtCell, packDoubt};
import package::shadows::exact::outline_jobs::OutlineJob;
import package::shadows::fit::cascades::Cascades;

struct OutlineJobs {
  // The dispatch that runs them.
  groups: vec3u,
  count: u32,
  list: array<OutlineJob>,
}

@group(0) @binding(0) var<uniform> cascades: Cascades;
@group(0) @binding(1) var<uniform> doubtSize: f32;
@group(0) @binding(2) var<storage, read_write> doubts: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> jobs: OutlineJobs;
// Two entries an edge: an end, and the normal of one of the two faces, in 10 bits an axis.
@group(0) @binding(4) var edges: texture_2d<u32>;

const LANES = 32u;
// A segment that moves less than this many cells along an axis is parallel to the other; it keeps a divisor from 0.
const LEAST_STEP = 1e-9;
// The share of a column by which a segment's ends are moved in, so that rounding leaves them in that column.
const COLUMN_INSET = 1e-2;

fn isRedrawn(layer: u32) -> bool {
  return ((cascades.redraw >> layer) & 1u) != 0u;
}

// One workgroup a row, when only the GPU knows which maps are drawn again.
@compute @workgroup_size(LANES)
fn clearDoubts(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let row = doubtCell(group.y, vec2f(0.0, f32(group.x)), doubtSize);
  for (var x = lane; x < u32(doubtSize) && isRedrawn(group.y); x += LANES) {
    atomicStore(&doubts[row + x], 0u);
  }
}

fn faceNormalOf(bits: u32) -> vec3f {
  return vec3f(vec3i(vec3u(bits << 22u, bits << 12u, bits << 2u)) >> vec3u(22u));
}

// Marks every cell that a segment touches: both ends of its part within each column, or each row if it is steep.
fn markSegment(layer: u32, a: vec3f, b: vec3f) {
  let along = b - a;
  let inverse = 1.0 / select(along.xy, vec2f(LEAST_STEP), abs(along.xy) < vec2f(LEAST_STEP));
  let toLow = -a.xy * inverse;
  let toHigh = (doubtSize - a.xy) * inverse;
  let enter = min(toLow, toHigh);
  let leave = max(toLow, toHigh);
  var t = max(0.0, max(enter.x, enter.y));
  let end = min(1.0, min(leave.x, leave.y));
  let steep = abs(along.y) > abs(along.x);
  let perCell = abs(select(inverse.x, inverse.y, steep));
  let start = select(a.x + along.x * t, a.y + along.y * t, steep) * sign(select(inverse.x, inverse.y, steep));
  var next = t + (1.0 - fract(start)) * perCell;
  for (var column = 0.0; (t < end) & (column <= doubtSize); column += 1.0) {
    let inset = min(perCell, min(next, end) - t) * COLUMN_INSET;
    let first = a + along * (t + inset);
    let last = a + along * (min(next, end) - inset);
    atomicMax(&doubts[doubtCell(layer, first.xy, doubtSize)], packDoubt(first));
    atomicMax(&doubts[doubtCell(layer, last.xy, doubtSize)], packDoubt(last));
    t = next;
    next += perCell;
  }
}

@compute @workgroup_size(LANES)
fn markOutlines(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = group.y * DISPATCH_ROW + group.x;
  let job = jobs.list[index];
  let count = select(0u, job.edgeCount, index < jobs.count && isRedrawn(job.layer));
  let half = doubtSize / 2.0;
  let shift = vec4f(0.0, 0.0, 0.0, half);
  let gridFromObject = mat3x4f(job.rows[0] * half + shift, shift - job.rows[1] * half, job.rows[2]);
  let sun = cross(job.rows[0].xyz, job.rows[1].xyz);
  for (var i = lane; i < count; i += LANES) {
    let a = entryOf(edges, 2u * (job.firstEdge + i));
    let b = entryOf(edges, 2u * (job.firstEdge + i) + 1u);
    if (dot(faceNormalOf(a.w), sun) > 0.0) != (dot(faceNormalOf(b.w), sun) > 0.0) {
      let start = vec4f(bitcast<vec3f>(a.xyz), 1.0) * gridFromObject;
      markSegment(job.layer, start, vec4f(bitcast<vec3f>(b.xyz), 1.0) * gridFromObject);
    }
  }
}
