// Hi-Z occlusion culling with one level: culls the instances that nearer ones, drawn earlier in the same frame, wholly
// hide. Depth is reversed: less is farther.
import package::gpu::dispatch::DISPATCH_ROW;
import package::gpu::limits::HUGE;
import package::gpu::tiles::{GROUP_TILES, pixelsOf, TILE, TILE_LANES, TILE_READS, tileCorner};
import package::render::gbuffer::Frame;
import package::shadows::casters::candidates::{addInstances, batches, batchOf, candidates, drawSlot, records};

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var depths: texture_depth_2d;
// The farthest depth in each tile of the screen.
@group(0) @binding(2) var<storage, read_write> tiles: array<f32>;
@group(0) @binding(3) var<storage, read_write> shown: array<u32>;

const LANES = 64u;
// A box over more tiles than this is drawn untested. One invocation reads them all, and a driver may end a long loop.
const MOST_TILES = 4096u;
// A box and the triangles on its faces reach their depths by different sums. This is far above the difference.
const DEPTH_ROUNDING = 1e-4;

fn tileCounts() -> vec2u {
  return (textureDimensions(depths) + TILE - 1u) / TILE;
}

var<workgroup> laneDepths: array<f32, GROUP_TILES * TILE_LANES>;

@compute @workgroup_size(GROUP_TILES * TILE_LANES)
fn reduceTiles(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let size = textureDimensions(depths);
  let firstTile = (group.y * DISPATCH_ROW + group.x) * GROUP_TILES;
  let corner = tileCorner(firstTile + lane / TILE_LANES, size);
  var farthest = 1.0;
  // One pixel of sky settles a tile.
  for (var read = 0u; (read < TILE_READS) & (farthest > 0.0); read++) {
    let four = pixelsOf(corner, lane, read, size);
    let left = min(textureLoad(depths, vec2u(four.x.x, four.y), 0), textureLoad(depths, vec2u(four.x.y, four.y), 0));
    let right = min(textureLoad(depths, vec2u(four.x.z, four.y), 0), textureLoad(depths, vec2u(four.x.w, four.y), 0));
    farthest = min(farthest, min(left, right));
  }
  laneDepths[lane] = farthest;
  workgroupBarrier();
  let counts = tileCounts();
  if (lane < GROUP_TILES) & (firstTile + lane < counts.x * counts.y) {
    var ofTile = 1.0;
    for (var other = 0u; other < TILE_LANES; other++) {
      ofTile = min(ofTile, laneDepths[lane * TILE_LANES + other]);
    }
    tiles[firstTile + lane] = ofTile;
  }
}

@compute @workgroup_size(LANES)
fn testCandidates(@builtin(global_invocation_id) id: vec3u) {
  // The last workgroup reaches past the candidates. What it finds there is never read.
  let batch = batches[batchOf[min(id.x, arrayLength(&batchOf) - 1u)]];
  let rows = candidates[min(id.x, arrayLength(&candidates) - 1u)];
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
  visible |= (span.z - span.x + 1u) * (span.w - span.y + 1u) > MOST_TILES;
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
