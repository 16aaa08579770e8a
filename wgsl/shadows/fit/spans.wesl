// Spans: where in depth each screen tile's samples lie.
import package::gpu::tiles::TILE;
import package::shadows::fit::work::view;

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

// The middle and half size of a tile, in halves of the view's width and height, from the camera's axis.
fn tileRect(tile: u32) -> vec4f {
  let first = vec2f(vec2u(tile % view.tiles.x, tile / view.tiles.x) * TILE);
  let last = min(first + f32(TILE), view.size);
  return vec4f(((first + last) / view.size - 1.0) * vec2f(1.0, -1.0) + view.shift, (last - first) / view.size);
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
