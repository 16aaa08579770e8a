// Culls casters against the receivers that one cascade really has, and writes its indirect draws.
// Candidates bring lightFromObject, and leave with clipFromObject.
import constants::{CULL, CULL_BY_RECEIVERS, SILHOUETTES};
import package::gpu::dispatch::DISPATCH_ROW;
import package::gpu::limits::SNAP_MARGIN;
import package::rays::bvh::triangleAfter;
import package::shadows::casters::candidates::{addInstances, batches, batchOf, candidates, drawSlot, records};
import package::shadows::exact::jobs::{Job, JOB_ITEMS, JobRange};
import package::shadows::fit::cascades::OUT_OF_REACH;
import package::shadows::fit::work::{cascades, cellAt, cellIndex, LANES, nextCell, ordered, view, work};

// `Jobs`, while they are listed.
struct OpenJobs {
  groups: array<atomic<u32>, 3>,
  count: atomic<u32>,
  triangles: atomic<u32>,
  list: array<Job>,
}

@group(1) @binding(5) var<uniform> layer: u32;
@group(1) @binding(6) var<storage, read_write> jobs: OpenJobs;

// A share of the map's depth, far above single precision's error, so that a caster level with a receiver is kept.
const DEPTH_ROUNDING = 1e-4;

// A caster is drawn once as it is, and may be drawn again pancaked.
const CASTER_RECORDS = 2u;

fn shadesReceivers(low: vec3f, high: vec3f) -> bool {
  var shades = all(low <= vec3f(1.0)) & all(high.xy >= vec2f(0.0));
  if CULL_BY_RECEIVERS {
    let first = cellAt(low.xy);
    let last = cellAt(high.xy);
    var cell = select(last + 1u, first, shades);
    shades = false;
    while (cell.y <= last.y) & !shades {
      shades = atomicLoad(&work.receivers[cellIndex(layer, cell)]) >= ordered(low.z - DEPTH_ROUNDING);
      cell = nextCell(cell, first, last);
    }
  }
  return shades;
}

// Whether there is a texel's centre in a box. If there is none, a caster within it would draw nothing.
fn holdsTexel(low: vec2f, high: vec2f) -> bool {
  return all(floor(high * view.mapSize - 0.5 + SNAP_MARGIN) >= low * view.mapSize - 0.5 - SNAP_MARGIN);
}

fn hashOf(rows: mat3x4f, shape: u32) -> u32 {
  var lanes = vec4u(shape) + vec4u(1u, 2u, 3u, 4u) * 0x85ebca6bu;
  for (var row = 0; row < 3; row++) {
    lanes = (lanes ^ bitcast<vec4u>(rows[row])) * 0x9e3779b1u;
    lanes = (lanes ^ (lanes >> vec4u(15u))) + lanes.yzwx * 0x2c1b3c6du;
  }
  let hash = (lanes.x ^ lanes.y ^ lanes.z ^ lanes.w) * 0x297a2d39u;
  return hash ^ (hash >> 15u);
}

// The same as `#jobsOf` in `jobs.ts`.
fn addJobs(rows: mat3x4f, whole: JobRange) {
  let sizes = vec2u(whole.edgeCount, whole.triangleCount);
  let count = (max(sizes.x, sizes.y) + JOB_ITEMS - 1u) / JOB_ITEMS;
  let first = atomicAdd(&jobs.count, count);
  atomicAdd(&jobs.triangles, whole.triangleCount);
  atomicMax(&jobs.groups[0], min(first + count, DISPATCH_ROW));
  atomicMax(&jobs.groups[1], (first + count + DISPATCH_ROW - 1u) / DISPATCH_ROW);
  for (var i = 0u; i < count; i++) {
    let done = i * JOB_ITEMS;
    let left = min(sizes - min(sizes, vec2u(done)), vec2u(JOB_ITEMS));
    let range = JobRange(whole.firstEdge + done, left.x, triangleAfter(whole.firstTriangle, done), left.y);
    jobs.list[first + i] = Job(array(rows[0], rows[1], rows[2]), range, layer);
  }
}

var<workgroup> signature: atomic<u32>;

fn cullCandidate(candidate: u32) {
  let cascade = cascades.list[layer];
  if candidate >= view.candidates || cascade.low.x >= OUT_OF_REACH {
    return;
  }
  let light = candidates[candidate];
  let batch = batches[batchOf[candidate]];
  let w = vec4f(0.0, 0.0, 0.0, 1.0);
  let unit = mat3x4f(
    (light[0] - w * cascade.low.x) * cascade.scale.x,
    (light[1] - w * cascade.low.y) * cascade.scale.y,
    (light[2] - w * cascade.low.z) * cascade.scale.z,
  );
  let centre = vec4f(batch.centre, 1.0) * unit;
  let half = batch.half * mat3x3f(abs(unit[0].xyz), abs(unit[1].xyz), abs(unit[2].xyz));
  if CULL && !shadesReceivers(centre - half, centre + half) {
    return;
  }
  let rows = mat3x4f(2.0 * unit[0] - w, w - 2.0 * unit[1], unit[2]);
  atomicAdd(&signature, hashOf(rows, batch.shape));
  if SILHOUETTES {
    addJobs(rows, JobRange(batch.range.x, batch.range.y, batch.range.z, batch.range.w));
  }
  if CULL && !holdsTexel(centre.xy - half.xy, centre.xy + half.xy) {
    return;
  }
  let slot = layer * drawSlot(view.batches) + drawSlot(batchOf[candidate]);
  let pancaked = (cascade.front > 0.0) & (centre.z < half.z);
  let record = CASTER_RECORDS * batch.firstRecord + addInstances(slot, 1u + u32(pancaked));
  records[record] = rows;
  if pancaked {
    // The same as `pancakedRows` in `slice_fitter.ts`.
    let sceneStart = (view.entries[0].z - cascade.low.z) * cascade.scale.z;
    let depth = (w * cascade.front - unit[2]) * (cascade.front / (1.0 - 2.0 * sceneStart));
    records[record + 1u] = mat3x4f(rows[0], rows[1], depth);
  }
}

@compute @workgroup_size(LANES)
fn cullCasters(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  cullCandidate((group.y * DISPATCH_ROW + group.x) * LANES + lane);
  workgroupBarrier();
  if lane == 0u {
    atomicAdd(&work.signatures[layer], atomicLoad(&signature));
  }
}
