// Sizes the bins' dispatches from the counts so far. It runs again whenever a stage has added to those.
import constants::{BEAMS, BINS_ACROSS, CUT_OUTS, MOST_JOBS, MOST_PAIRS};
import package::gpu::dispatch::DISPATCH_ROW;
import package::shadows::exact::bins::bins::{BAND_ROWS, bands, BIN_LANES, bins, jobs};

// Each stage's, by its entry point.
struct Dispatches {
  // For the stages that take every listed pixel, whether or not the bins are used.
  listed: vec4u,
  markBins: vec4u,
  skipEmptyBins: vec4u,
  pairTriangles: vec4u,
  pairBands: vec4u,
  linkPairs: vec4u,
  testPoints: vec4u,
  passPointsOn: vec4u,
}

@group(0) @binding(0) var<storage, read> rayCount: u32;
@group(0) @binding(1) var<storage, read_write> dispatches: Dispatches;

// Binning a triangle takes about the time that it saves on this many pixels. Traversals cost more among cut-outs, and
// for beams.
const PIXELS_PER_TRIANGLE = vec2f(1.5, 0.4);

fn groupsFor(invocations: u32, wanted: bool) -> vec4u {
  let groups = select(0u, (invocations + BIN_LANES - 1u) / BIN_LANES, wanted);
  return vec4u(min(groups, DISPATCH_ROW), (groups + DISPATCH_ROW - 1u) / DISPATCH_ROW, 1u, 0u);
}

@compute @workgroup_size(1)
fn planBins() {
  let bandCount = atomicLoad(&bins.bands);
  let pairCount = atomicLoad(&bins.pairs);
  let fits = (jobs.count <= MOST_JOBS) & (bandCount <= arrayLength(&bands)) & (pairCount <= MOST_PAIRS);
  let binned = fits & (f32(rayCount) > f32(jobs.triangles) * select(PIXELS_PER_TRIANGLE.x, PIXELS_PER_TRIANGLE.y, CUT_OUTS || BEAMS));
  dispatches = Dispatches(
    groupsFor(rayCount, true),
    groupsFor(rayCount, binned),
    groupsFor(arrayLength(&bins.list) / BINS_ACROSS, binned),
    groupsFor(jobs.count * BIN_LANES, binned),
    groupsFor(bandCount * BAND_ROWS, binned),
    groupsFor(pairCount, binned),
    groupsFor(rayCount, binned),
    groupsFor(rayCount, !binned),
  );
}
