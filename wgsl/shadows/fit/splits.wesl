// Places the splits within the visible range.
import constants::{LEAST_RANGE, MANUAL_SPLITS, MAX_CASCADES};
import package::gpu::limits::{HUGE, TINY};
import package::shadows::fit::cascades::OUT_OF_REACH;
import package::shadows::fit::spans::{boxBetween, placedSpan, PlacedSpan};
import package::shadows::fit::work::{BINS, Bounds, cascades, LANES, ordered, unordered, view, work};

// `ends` and the manual splits are two vectors.
const_assert MAX_CASCADES == 8u;

fn visibleRange() -> vec2f {
  let near = -unordered(atomicLoad(&work.nearest));
  let far = unordered(atomicLoad(&work.farthest));
  // With only sky in view any range will do. One depth alone is given some width to divide.
  return select(vec2f(0.5, 1.0) * view.shadowFar, vec2f(near, max(far, near * LEAST_RANGE)), near <= far);
}

// Sets where cascade `layer` ends, given where it starts. Those that end the range serve everything beyond it.
fn endCascade(layer: u32, start: f32, end: f32) {
  let last = layer + 1u >= view.cascadeCount || end >= cascades.range.y;
  cascades.list[layer].end = select(end, OUT_OF_REACH, last);
  cascades.list[layer].blendStart = select(end - view.blend * (end - start), OUT_OF_REACH, last);
}

fn gatherEnds() {
  for (var four = 0u; four < MAX_CASCADES; four += 4u) {
    let ends = vec4f(cascades.list[four].end, cascades.list[four + 1u].end, cascades.list[four + 2u].end, cascades.list[four + 3u].end);
    cascades.ends[four / 4u] = ends;
  }
}

// The same formulas as `splits.ts`.
@compute @workgroup_size(1)
fn splitByFormula() {
  let range = visibleRange();
  cascades.range = range;
  var start = range.x;
  for (var layer = 0u; layer < MAX_CASCADES; layer++) {
    let share = f32(layer + 1u) / f32(view.cascadeCount);
    var end = mix(mix(range.x, range.y, share), range.x * pow(range.y / range.x, min(share, 1.0)), view.logWeight);
    if MANUAL_SPLITS {
      let at = view.splits[layer / 4u][layer % 4u];
      end = max(range.x, select(at, mix(range.x, range.y, at), view.splitsAreShares != 0u));
    }
    endCascade(layer, start, end);
    start = end;
  }
  gatherEnds();
}

// Bins are spaced logarithmically in perspective, and evenly when orthographic.
fn binEdge(range: vec2f, bin: u32) -> f32 {
  let share = f32(bin) / f32(BINS);
  return select(range.x * pow(range.y / range.x, share), mix(range.x, range.y, share), view.spread.y == 0.0);
}

fn binAt(range: vec2f, distance: f32) -> u32 {
  let even = (distance - range.x) / (range.y - range.x);
  let share = select(log2(distance / range.x) / log2(range.y / range.x), even, view.spread.y == 0.0);
  return u32(clamp(share * f32(BINS), 0.0, f32(BINS - 1u)));
}

var<workgroup> groupBins: array<Bounds, BINS>;

fn addToBins(placed: PlacedSpan) {
  let range = visibleRange();
  let first = binAt(range, placed.distances.x);
  let last = binAt(range, placed.distances.y);
  // In sixteenths of a pixel, which for the largest image still sum to less than 2³².
  let weight = u32(placed.span.pixels * 16.0 / f32(last - first + 1u));
  for (var bin = first; bin <= last; bin++) {
    let box = boxBetween(placed.span, placed.rect, binEdge(range, bin), binEdge(range, bin + 1u));
    atomicMax(&groupBins[bin].sides[0], ordered(-box.low.x));
    atomicMax(&groupBins[bin].sides[1], ordered(-box.low.y));
    atomicMax(&groupBins[bin].sides[2], ordered(box.high.x));
    atomicMax(&groupBins[bin].sides[3], ordered(box.high.y));
    atomicAdd(&groupBins[bin].weight, weight);
  }
}

// Gathers, for each bin of distance, the box round its samples and their number.
@compute @workgroup_size(LANES)
fn fillBins(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let placed = placedSpan(id.x);
  if placed.span.pixels > 0.0 {
    addToBins(placed);
  }
  workgroupBarrier();
  for (var bin = lane; bin < BINS; bin += LANES) {
    if atomicLoad(&groupBins[bin].sides[0]) != 0u {
      for (var side = 0u; side < 4u; side++) {
        atomicMax(&work.bins[bin].sides[side], atomicLoad(&groupBins[bin].sides[side]));
      }
      atomicAdd(&work.bins[bin].weight, atomicLoad(&groupBins[bin].weight));
    }
  }
}

fn binSide(bin: u32, side: u32) -> f32 {
  return unordered(atomicLoad(&work.bins[bin].sides[side]));
}

var<workgroup> binSides: array<vec4f, BINS>;
// A bin's samples; and those times, and over the square of, the height of the view there.
var<workgroup> binWeights: array<vec3f, BINS>;
// The least cost of covering bins 0 to i with the cascades so far, and where the last of them then starts.
var<workgroup> leastCosts: array<f32, BINS>;
var<workgroup> firstBins: array<u32, MAX_CASCADES * BINS>;

// The weight of the second cost below. It matters once a cascade is some hundreds of times as wide as the view is high
// at its nearest samples, as when a cockpit shares one with the landscape.
const COARSENESS = 0.0005;

// Chooses the splits with the least cost over all samples. Wrong pixels follow a texel's size in pixels, times the
// shadow edges in a pixel. Where edges are spread evenly through the world, that is the texel's size in the world: the
// first cost. Things near the eye have finer detail than that, so the second is the square of its size in pixels.
// Dynamic programming, with one invocation for each bin that a cascade could end at.
@compute @workgroup_size(BINS)
fn splitAdaptively(@builtin(local_invocation_index) last: u32) {
  let range = visibleRange();
  binSides[last] = vec4f(binSide(last, 0u), binSide(last, 1u), binSide(last, 2u), binSide(last, 3u));
  let perHeight = 1.0 / (view.half.y + view.spread.y * range.y);
  let height = (view.half.y + view.spread.y * binEdge(range, last + 1u)) * perHeight;
  binWeights[last] = f32(atomicLoad(&work.bins[last].weight)) * vec3f(1.0, height, 1.0 / (height * height));
  workgroupBarrier();
  var totals = vec3f(0.0);
  for (var bin = 0u; bin < BINS; bin++) {
    totals += binWeights[bin];
  }
  let perMeanHeight = totals.x / max(totals.y, TINY);
  var worthwhile = 0u;
  var worthwhileCost = HUGE;
  for (var layer = 0u; layer < view.cascadeCount; layer++) {
    workgroupBarrier();
    var least = HUGE;
    var sides = vec4f(-OUT_OF_REACH);
    var weight = vec3f(0.0);
    for (var first = i32(last); first >= 0; first--) {
      sides = max(sides, binSides[first]);
      weight += binWeights[first];
      let before = select(select(leastCosts[max(first - 1, 0)], HUGE, layer == 0u), 0.0, first == 0);
      let width = max(dot(sides, vec4f(1.0)), 0.0) * perHeight;
      let cost = before + width * (weight.x * perMeanHeight + COARSENESS * width * weight.z);
      if cost < least {
        least = cost;
        firstBins[layer * BINS + last] = u32(first);
      }
    }
    workgroupBarrier();
    leastCosts[last] = least;
    if worthwhile == layer && (layer == 0u || least < worthwhileCost * (1.0 - view.thrift)) {
      worthwhile++;
      worthwhileCost = least;
    }
  }
  workgroupBarrier();
  // Only the last bin's invocation knows the costs of the whole range.
  if last == BINS - 1u {
    cascades.range = range;
    var end = BINS;
    for (var layer = i32(MAX_CASCADES) - 1; layer >= 0; layer--) {
      let used = u32(layer) < worthwhile && end > 0u;
      let first = select(end, firstBins[u32(layer) * BINS + max(end, 1u) - 1u], used);
      endCascade(u32(layer), binEdge(range, first), binEdge(range, end));
      end = first;
    }
    gatherEnds();
  }
}
