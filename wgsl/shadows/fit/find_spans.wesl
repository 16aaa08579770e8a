// Reduces the frame's depth to two spans for each screen tile. The later stages read those, and no pixels.
import chosen::depth::depthBits;
import package::gpu::dispatch::DISPATCH_ROW;
import package::gpu::tiles::{GROUP_TILES, pixelsOf, TILE_LANES, TILE_READS, tileCorner};
import package::shadows::fit::spans::{distancePerDepth, Span, spans, tileRect};
import package::shadows::fit::work::{ordered, view, work};

// The bits of a positive float rise with it, and shifted by this they count quarters of an octave.
const QUARTER_OCTAVE = 21u;

// The quarter octaves that bound the longest empty run from `first` to `last`. Bits of `occupied` repeat every 32.
fn widestGap(occupied: u32, first: u32, last: u32) -> vec2u {
  var widest = vec2u(0u);
  var start = first + 1u;
  for (var bin = first + 1u; bin <= last; bin++) {
    let filled = ((occupied >> (bin & 31u)) & 1u) != 0u;
    widest = select(widest, vec2u(start, bin), filled & (bin - start > widest.y - widest.x));
    start = select(start, bin + 1u, filled);
  }
  return widest;
}

// The samples of some pixels, by the bits of their depths.
struct Samples {
  near: u32,
  far: u32,
  occupied: u32,
  count: u32,
}

fn samplesIn(tile: u32, lane: u32) -> Samples {
  let size = vec2u(view.size);
  let corner = tileCorner(tile, size);
  let limit = bitcast<u32>(view.shadowFar);
  var low = vec4u(0x7fffffffu);
  var high = vec4u(0u);
  var occupied = vec4u(0u);
  var count = vec4u(0u);
  for (var read = 0u; read < TILE_READS; read++) {
    let four = pixelsOf(corner, lane, read, size);
    let bits = vec4u(depthBits(four.x.x, four.y), depthBits(four.x.y, four.y), depthBits(four.x.z, four.y), depthBits(four.x.w, four.y));
    // Zero wraps round, and negative floats are large integers: one comparison leaves out all that needs no shadow.
    let wanted = bits - 1u < vec4u(limit);
    low = select(low, min(low, bits), wanted);
    high = select(high, max(high, bits), wanted);
    occupied |= vec4u(wanted) << ((bits >> vec4u(QUARTER_OCTAVE)) & vec4u(31u));
    count += vec4u(wanted);
  }
  return Samples(
    min(min(low.x, low.y), min(low.z, low.w)),
    max(max(high.x, high.y), max(high.z, high.w)),
    occupied.x | occupied.y | occupied.z | occupied.w,
    count.x + count.y + count.z + count.w,
  );
}

var<workgroup> laneSamples: array<Samples, GROUP_TILES * TILE_LANES>;
var<workgroup> nearest: atomic<u32>;
var<workgroup> farthest: atomic<u32>;

fn writeSpans(tile: u32, firstLane: u32) {
  var seen = laneSamples[firstLane];
  for (var other = 1u; other < TILE_LANES; other++) {
    let more = laneSamples[firstLane + other];
    seen = Samples(min(seen.near, more.near), max(seen.far, more.far), seen.occupied | more.occupied, seen.count + more.count);
  }
  let near = seen.near;
  let far = seen.far;
  let pixels = f32(seen.count);
  // A tile on a silhouette shows a near thing and a far one. The air between them needs no texels.
  let gap = widestGap(seen.occupied, near >> QUARTER_OCTAVE, far >> QUARTER_OCTAVE) << vec2u(QUARTER_OCTAVE);
  let parted = gap.y > gap.x;
  let behind = select(0.0, pixels / 2.0, parted);
  spans[2u * tile] = Span(bitcast<f32>(near), bitcast<f32>(select(far, gap.x, parted)), pixels - behind);
  spans[2u * tile + 1u] = Span(bitcast<f32>(gap.y), bitcast<f32>(far), behind);
  if pixels > 0.0 {
    let stretch = distancePerDepth(tileRect(tile));
    atomicMax(&nearest, ordered(-bitcast<f32>(near) * stretch.x));
    atomicMax(&farthest, ordered(bitcast<f32>(far) * stretch.y));
  }
}

@compute @workgroup_size(GROUP_TILES * TILE_LANES)
fn findSpans(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let firstTile = (group.y * DISPATCH_ROW + group.x) * GROUP_TILES;
  laneSamples[lane] = samplesIn(firstTile + lane / TILE_LANES, lane);
  workgroupBarrier();
  if (lane < GROUP_TILES) & (firstTile + lane < view.tiles.x * view.tiles.y) {
    writeSpans(firstTile + lane, lane * TILE_LANES);
  }
  workgroupBarrier();
  if lane == 0u {
    atomicMax(&work.nearest, atomicLoad(&nearest));
    atomicMax(&work.farthest, atomicLoad(&farthest));
  }
}
