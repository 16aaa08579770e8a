// What the stages of the samples fit share. That fit is sample distribution shadow maps, or SDSM (Lauritzen, Salvi and
// Lefohn, 2011).
import constants::MAX_CASCADES;
import package::shadows::fit::cascades::{Cascades, OUT_OF_REACH};

// The side of a cascade's grid of receivers.
const CELLS = 32u;
// The steps of distance that adaptive splits choose from.
const BINS = 64u;
// Invocations in a workgroup, in the stages that have one for each span or caster.
const LANES = 64u;

struct FitView {
  // The camera's axes, in light space.
  right: vec3f,
  cascadeCount: u32,
  up: vec3f,
  logWeight: f32,
  forward: vec3f,
  blend: f32,
  // At depth z the view spans (shift ± 1) · (half + z · spread).
  half: vec2f,
  spread: vec2f,
  shift: vec2f,
  size: vec2f,
  tiles: vec2u,
  // Manual splits, as distances or as shares of the range.
  splits: array<vec4f, 2>,
  splitsAreShares: u32,
  // The share by which one more cascade must lower the adaptive split's cost.
  thrift: f32,
  radial: u32,
  shadowFar: f32,
  // Depths x · light.x + y · light.y + z, which no caster is nearer than. See `entryDepths` in `light.ts`.
  entries: array<vec4f, 4>,
  // Filter margins: texels as a share of what the map holds besides, and the widest penumbra in world units.
  filterShare: f32,
  penumbra: f32,
  mapSize: f32,
  candidates: u32,
  batches: u32,
  // Whether the maps hold the last frame's cascades, and may be kept.
  mayKeep: u32,
  // Whether maps that are too deep are cut.
  mayCut: u32,
  // The share of a texel by which every map is moved, to measure aliasing.
  slide: f32,
}

const SIDES = 6u;

// Gathered with atomicMax from zero, so floats go through `ordered`, and minima are negated. A workgroup gathers its
// own first, so that few invocations wait on one address.
struct Bounds {
  // -x, -y, x, y, z and -z
  sides: array<atomic<u32>, SIDES>,
  weight: atomic<u32>,
}

// Cleared before each frame.
struct Work {
  nearest: atomic<u32>,
  farthest: atomic<u32>,
  bins: array<Bounds, BINS>,
  boxes: array<Bounds, MAX_CASCADES>,
  // A sum of hashes of what each map would hold.
  signatures: array<atomic<u32>, MAX_CASCADES>,
  // For each cell of each map, the depth of the farthest receiver there.
  receivers: array<atomic<u32>, MAX_CASCADES * CELLS * CELLS>,
}

@group(0) @binding(0) var<uniform> view: FitView;
@group(0) @binding(1) var<storage, read_write> work: Work;
@group(0) @binding(2) var<storage, read_write> cascades: Cascades;

// Maps floats to integers above zero, in the same order.
fn ordered(value: f32) -> u32 {
  let bits = bitcast<u32>(value);
  return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

fn unordered(key: u32) -> f32 {
  return select(bitcast<f32>(select(~key, key & 0x7fffffffu, key >= 0x80000000u)), -OUT_OF_REACH, key == 0u);
}

fn cellAt(unit: vec2f) -> vec2u {
  return vec2u(clamp(unit * f32(CELLS), vec2f(0.0), vec2f(f32(CELLS - 1u))));
}

fn cellIndex(layer: u32, cell: vec2u) -> u32 {
  return (layer * CELLS + cell.y) * CELLS + cell.x;
}

// Steps through a rectangle of cells row by row.
fn nextCell(cell: vec2u, first: vec2u, last: vec2u) -> vec2u {
  return select(vec2u(cell.x + 1u, cell.y), vec2u(first.x, cell.y + 1u), cell.x >= last.x);
}
