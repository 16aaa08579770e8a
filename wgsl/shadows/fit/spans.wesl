// Reduces the frame's depth to two spans for each screen tile. The later stages read those, and no pixels.
import chosen::depth::depthBits;
import package::shadows::fit::work::{LANES, ordered, TILE, view, work};

// A range of view depths that holds samples of one tile.
struct Span {
  near: f32,
  far: f32,
  pixels: f32,
}

struct LightBox {
  low: vec3f,
  high: vec3f,
}

@group(1) @binding(1) var<storage, read_write> spans: array<Span>;

// The bits of a positive float rise with it, and shifted by this they count quarters of an octave.
const QUARTER_OCTAVE = 21u;

// The middle and half size of a tile, from -1 to 1 across the view.
fn tileRect(tile: u32) -> vec4f {
  let first = vec2f(vec2u(tile % view.tiles.x, tile / view.tiles.x) * TILE);
  let last = min(first + f32(TILE), view.size);
  return vec4f(((first + last) / view.size - 1.0) * vec2f(1.0, -1.0), (last - first) / view.size);
}

// The least and greatest distance, as cascades are selected by, for each unit of depth in a tile.
fn distancePerDepth(rect: vec4f) -> vec2f {
  let inner = max(abs(rect.xy) - rect.zw, vec2f(0.0)) * view.spread;
  let outer = (abs(rect.xy) + rect.zw) * view.spread;
  return select(vec2f(1.0), sqrt(1.0 + vec2f(dot(inner, inner), dot(outer, outer))), view.radial != 0u);
}

fn boxAtDepth(rect: vec4f, depth: f32) -> LightBox {
  let reach = view.half + depth * view.spread;
  let centre = view.forward * depth + view.right * (rect.x * reach.x) + view.up * (rect.y * reach.y);
  let half = abs(view.right) * (rect.z * reach.x) + abs(view.up) * (rect.w * reach.y);
  return LightBox(centre - half, centre + half);
}

// The box round the part of a span that lies between two distances.
fn boxBetween(span: Span, rect: vec4f, start: f32, end: f32) -> LightBox {
  let stretch = distancePerDepth(rect);
  let a = boxAtDepth(rect, max(span.near, start / stretch.y));
  let b = boxAtDepth(rect, min(span.far, end / stretch.x));
  return LightBox(min(a.low, b.low), max(a.high, b.high));
}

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

@compute @workgroup_size(LANES)
fn findSpans(@builtin(global_invocation_id) id: vec3u) {
  let tile = id.x;
  if tile >= view.tiles.x * view.tiles.y {
    return;
  }
  let first = vec2u(tile % view.tiles.x, tile / view.tiles.x) * TILE;
  let last = vec2u(view.size) - 1u;
  var low = vec4u(0x7fffffffu);
  var high = vec4u(0u);
  var occupied = vec4u(0u);
  var count = vec4u(0u);
  for (var i = 0u; i < TILE * TILE; i += 4u) {
    let x = min(first.x + i % TILE + vec4u(0u, 1u, 2u, 3u), vec4u(last.x));
    let y = min(first.y + i / TILE, last.y);
    let bits = vec4u(depthBits(x.x, y), depthBits(x.y, y), depthBits(x.z, y), depthBits(x.w, y));
    // Zero wraps round, and negative floats are large integers: one comparison leaves out all that needs no shadow.
    let wanted = bits - 1u < vec4u(bitcast<u32>(view.shadowFar));
    low = select(low, min(low, bits), wanted);
    high = select(high, max(high, bits), wanted);
    occupied |= vec4u(wanted) << ((bits >> vec4u(QUARTER_OCTAVE)) & vec4u(31u));
    count += vec4u(wanted);
  }
  let near = min(min(low.x, low.y), min(low.z, low.w));
  let far = max(max(high.x, high.y), max(high.z, high.w));
  let pixels = f32(count.x + count.y + count.z + count.w);
  // A tile on a silhouette shows a near thing and a far one. The air between them needs no texels.
  let all = occupied.x | occupied.y | occupied.z | occupied.w;
  let gap = widestGap(all, near >> QUARTER_OCTAVE, far >> QUARTER_OCTAVE) << vec2u(QUARTER_OCTAVE);
  let parted = gap.y > gap.x;
  let behind = select(0.0, pixels / 2.0, parted);
  spans[2u * tile] = Span(bitcast<f32>(near), bitcast<f32>(select(far, gap.x, parted)), pixels - behind);
  spans[2u * tile + 1u] = Span(bitcast<f32>(gap.y), bitcast<f32>(far), behind);
  if pixels > 0.0 {
    let stretch = distancePerDepth(tileRect(tile));
    atomicMax(&work.nearest, ordered(-bitcast<f32>(near) * stretch.x));
    atomicMax(&work.farthest, ordered(bitcast<f32>(far) * stretch.y));
  }
}

// A span with its tile, and the distances that it covers. `span.pixels` is 0 if there is no such span.
struct PlacedSpan {
  span: Span,
  rect: vec4f,
  distances: vec2f,
}

// The tiles' first spans come before their second ones, most of which are empty.
fn placedSpan(index: u32) -> PlacedSpan {
  let tiles = view.tiles.x * view.tiles.y;
  var span = spans[2u * (index % tiles) + index / tiles % 2u];
  span.pixels = select(0.0, span.pixels, index < 2u * tiles);
  let rect = tileRect(index % tiles);
  return PlacedSpan(span, rect, vec2f(span.near, span.far) * distancePerDepth(rect));
}
