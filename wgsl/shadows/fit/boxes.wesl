// Fits each cascade's box to the spans that it serves, and notes where in the box they are.
import constants::{CUT_REACH, DEEPEST, DEPTH_PADDING, FRONT_BAND, MAX_CASCADES, PENUMBRA_SHARE};
import package::shadows::fit::cascades::OUT_OF_REACH;
import package::shadows::fit::spans::{boxBetween, placedSpan, PlacedSpan};
import package::shadows::fit::work::{Bounds, cascades, cellAt, cellIndex, LANES, nextCell, ordered, SIDES, unordered, view, work};

// The lookup works a sample's distance out again from its position. This is far above the error of doing so.
const DISTANCE_ROUNDING = 1e-4;

// The distances that a cascade must cover, widened so that rounding cannot put a sample outside them.
fn served(layer: u32) -> vec2f {
  let start = select(cascades.list[max(layer, 1u) - 1u].blendStart, 0.0, layer == 0u);
  return vec2f(start * (1.0 - DISTANCE_ROUNDING), cascades.list[layer].end * (1.0 + DISTANCE_ROUNDING));
}

fn overlaps(placed: PlacedSpan, distances: vec2f) -> bool {
  return (placed.span.pixels > 0.0) & (placed.distances.x <= distances.y) & (placed.distances.y >= distances.x);
}

// How far a map reaches beyond each side of its samples. The same as `margin` in `fit.ts`.
fn margin(extent: vec2f) -> vec2f {
  let soft = min(vec2f(view.penumbra), extent * PENUMBRA_SHARE);
  return soft + (extent + 2.0 * soft) * view.filterShare;
}

var<workgroup> groupBoxes: array<Bounds, MAX_CASCADES>;

@compute @workgroup_size(LANES)
fn growBoxes(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let placed = placedSpan(id.x);
  for (var layer = 0u; layer < view.cascadeCount; layer++) {
    let distances = served(layer);
    if overlaps(placed, distances) {
      let box = boxBetween(placed.span, placed.rect, distances.x, distances.y);
      atomicMax(&groupBoxes[layer].sides[0], ordered(-box.low.x));
      atomicMax(&groupBoxes[layer].sides[1], ordered(-box.low.y));
      atomicMax(&groupBoxes[layer].sides[2], ordered(box.high.x));
      atomicMax(&groupBoxes[layer].sides[3], ordered(box.high.y));
      atomicMax(&groupBoxes[layer].sides[4], ordered(box.high.z));
      atomicMax(&groupBoxes[layer].sides[5], ordered(-box.low.z));
    }
  }
  workgroupBarrier();
  // One invocation for each side of each box.
  let layer = lane % MAX_CASCADES;
  let side = lane / MAX_CASCADES;
  if side < SIDES {
    let key = atomicLoad(&groupBoxes[layer].sides[side]);
    if key != 0u {
      atomicMax(&work.boxes[layer].sides[side], key);
    }
  }
}

fn sideOf(layer: u32, side: u32) -> f32 {
  return unordered(atomicLoad(&work.boxes[layer].sides[side]));
}

fn extentOf(layer: u32) -> vec2f {
  return vec2f(sideOf(layer, 0u) + sideOf(layer, 2u), sideOf(layer, 1u) + sideOf(layer, 3u));
}

@compute @workgroup_size(MAX_CASCADES)
fn finishBoxes(@builtin(local_invocation_index) layer: u32) {
  let extent = extentOf(layer);
  let pad = margin(extent);
  let corner = -vec2f(sideOf(layer, 0u), sideOf(layer, 1u)) - pad + (extent + 2.0 * pad) * (view.slide / view.mapSize);
  var nearest = -OUT_OF_REACH;
  for (var i = 0u; i < 4u; i++) {
    let entry = view.entries[i];
    let least = min(entry.xy * corner, entry.xy * (corner + extent + 2.0 * pad));
    nearest = max(nearest, least.x + least.y + entry.z);
  }
  let first = -sideOf(layer, 5u);
  let size = max(max(extent.x, extent.y), sideOf(layer, 4u) - first);
  let cut = (view.mayCut != 0u) & (first - nearest > f32(DEEPEST) * size);
  nearest = select(nearest, first - f32(CUT_REACH) * size, cut);
  cascades.list[layer].front = select(0.0, FRONT_BAND, cut);
  let span = max(sideOf(layer, 4u) - nearest, 0.0);
  let slack = DEPTH_PADDING * max(max(span, extent.x), abs(nearest));
  let low = vec3f(corner, nearest - slack);
  let depth = span + 2.0 * slack;
  // A cascade without samples is put where no caster and no receiver can be.
  let empty = !all(extent > vec2f(0.0));
  cascades.list[layer].low = select(low, vec3f(OUT_OF_REACH), empty);
  cascades.list[layer].scale = select(1.0 / vec3f(extent + 2.0 * pad, depth), vec3f(1.0), empty);
}

@compute @workgroup_size(LANES)
fn markReceivers(@builtin(global_invocation_id) id: vec3u) {
  let placed = placedSpan(id.x);
  for (var layer = 0u; layer < view.cascadeCount; layer++) {
    let distances = served(layer);
    let box = boxBetween(placed.span, placed.rect, distances.x, distances.y);
    let cascade = cascades.list[layer];
    let pad = margin(extentOf(layer));
    let first = cellAt((box.low.xy - pad - cascade.low.xy) * cascade.scale.xy);
    let last = cellAt((box.high.xy + pad - cascade.low.xy) * cascade.scale.xy);
    let depth = ordered((box.high.z - cascade.low.z) * cascade.scale.z);
    var cell = select(last + 1u, first, overlaps(placed, distances));
    while cell.y <= last.y {
      atomicMax(&work.receivers[cellIndex(layer, cell)], depth);
      cell = nextCell(cell, first, last);
    }
  }
}
