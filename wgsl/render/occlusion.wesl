// Culls the instances that nearer ones, drawn earlier in the same frame, wholly hide.
// Depth is reversed: less is farther.
import package::gpu::limits::HUGE;
import package::render::surface::Frame;
import package::shadows::casters::candidates::{addInstances, batches, batchOf, candidates, drawSlot, records};

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var depths: texture_depth_2d;
// The farthest depth in each tile of the screen.
@group(0) @binding(2) var<storage, read_write> tiles: array<f32>;
@group(0) @binding(3) var<storage, read_write> shown: array<u32>;

// The side of a tile, in pixels.
const TILE = 16u;
const LANES = 64u;
// A box and the triangles on its faces reach their depths by different sums. This is far above the difference.
const DEPTH_ROUNDING = 1e-4;

fn tileCounts() -> vec2u {
  return (textureDimensions(depths) + TILE - 1u) / TILE;
}

@compute @workgroup_size(LANES)
fn reduceTiles(@builtin(global_invocation_id) id: vec3u) {
  let counts = tileCounts();
  let first = vec2u(id.x % counts.x, id.x / counts.x) * TILE;
  let last = textureDimensions(depths) - 1u;
  var farthest = 1.0;
  // One pixel of sky settles a tile.
  for (var i = 0u; (i < TILE * TILE) & (farthest > 0.0); i += 4u) {
    let x = min(first.x + i % TILE + vec4u(0u, 1u, 2u, 3u), vec4u(last.x));
    let y = min(first.y + i / TILE, last.y);
    let left = min(textureLoad(depths, vec2u(x.x, y), 0), textureLoad(depths, vec2u(x.y, y), 0));
    let right = min(textureLoad(depths, vec2u(x.z, y), 0), textureLoad(depths, vec2u(x.w, y), 0));
    farthest = min(farthest, min(left, right));
  }
  if id.x < counts.x * counts.y {
    tiles[id.x] = farthest;
  }
}

@compute @workgroup_size(LANES)
fn testCandidates(@builtin(global_invocation_id) id: vec3u) {
  let batch = batches[batchOf[id.x]];
  let rows = candidates[id.x];
  var low = vec3f(HUGE);
  var high = vec3f(-HUGE);
  var visible = false;
  for (var i = 0u; i < 8u; i++) {
    let corner = batch.centre + batch.half * (vec3f(vec3u(i, i >> 1u, i >> 2u) & vec3u(1u)) * 2.0 - 1.0);
    let clip = frame.clipFromWorld * vec4f(vec4f(corner, 1.0) * rows, 1.0);
    // A box that reaches the near plane has no bounded place on the screen.
    visible |= clip.z >= clip.w;
    low = min(low, clip.xyz / clip.w);
    high = max(high, clip.xyz / clip.w);
  }
  let size = vec2f(textureDimensions(depths));
  let counts = tileCounts();
  let rect = vec4f(low.x + 1.0, 1.0 - high.y, high.x + 1.0, 1.0 - low.y) * size.xyxy / (2.0 * f32(TILE));
  let span = vec4u(clamp(rect, vec4f(0.0), vec4f(counts.xyxy - 1u)));
  var tile = span.xy;
  while !visible & (tile.y <= span.w) {
    visible = tiles[tile.y * counts.x + tile.x] <= high.z * (1.0 + DEPTH_ROUNDING);
    tile = select(vec2u(tile.x + 1u, tile.y), vec2u(span.x, tile.y + 1u), tile.x >= span.z);
  }
  shown[id.x] = u32(visible);
}

var<workgroup> laneCounts: array<u32, LANES>;

// One workgroup a batch. Instances keep their order, so that coplanar surfaces come out the same in every frame.
@compute @workgroup_size(LANES)
fn gatherShown(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let batch = batches[group.x];
  let share = (batch.count + LANES - 1u) / LANES;
  let start = batch.firstRecord + min(lane * share, batch.count);
  let end = batch.firstRecord + min((lane + 1u) * share, batch.count);
  var count = 0u;
  for (var i = start; i < end; i++) {
    count += shown[i];
  }
  laneCounts[lane] = count;
  addInstances(drawSlot(group.x), count);
  workgroupBarrier();
  var next = batch.firstRecord;
  for (var other = 0u; (other < lane) & (count > 0u); other++) {
    next += laneCounts[other];
  }
  for (var i = start; i < end; i++) {
    if shown[i] != 0u {
      records[next] = candidates[i];
      next++;
    }
  }
}
