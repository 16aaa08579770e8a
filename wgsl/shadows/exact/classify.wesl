// The first stage of hybrid ray-traced shadows: classifies a point as lit, as shadowed, or as needing a ray.
//
// Why the first two answers can be trusted. Seen from the sun, a surface carries on without a break until it meets a
// silhouette, and a cell of the silhouette depth grid holds the least depth of every silhouette that crosses it. So a
// surface can be followed across a cell, for as long as it is nearer than that depth.
//
// Shadowed. Some surface covers a texel beside the point, at the depth in the map. On the way to the point it falls by
// no more than a known slope: either its faces are not steep, or it is one steep face, whose edges are all silhouettes
// and whose slope the texel's neighbours bound. If that leaves it nearer than every silhouette and than the point, it
// cannot have ended, and it covers the point.
//
// Lit. Suppose that a surface covers the point, and follow it to the four texels round the point. Either it meets a
// silhouette above the receiver, or a texel shows it above the receiver, or it passes down through the receiver on
// every side. The first two are tested. The third is a closed tunnel within one texel, into which the camera would have
// to look end on; so that it could hide no more than a speck, a texel that is large on screen is never classified as
// lit.
//
// All the rays of a beam share the answer of the middle one if no silhouette enters the space that they fill; or, for a
// shadow, if none is near enough to end the covering surface within that space.
import chosen::storage::mapQuad;
import constants::{BEAMS, CONES, CUT_OUTS};
import package::gpu::limits::{HUGE, TINY};
import package::shadows::exact::silhouette_grid::{cellIndexOf, unpackDepth};
import package::shadows::lookup::probe::{Probe, NEEDS_RAY};
import package::shadows::lookup::view::{cascades, shadowView, sinkage, widestPenumbra};

@group(1) @binding(4) var<storage, read> silhouettes: array<u32>;
// For each cell, a depth that no cut-out over it is nearer than, or 1. They are not in the maps, since their holes may
// be finer than a texel.
@group(1) @binding(9) var cutOutDepths: texture_depth_2d_array;
// Plain maps of the casters that are still being built, which are in nothing else.
@group(1) @binding(11) var unbuiltDepths: texture_depth_2d_array;

// In pixels: the largest texel, and the largest step of depth, that can be classified as lit.
const COARSEST_TEXEL = 4.0;
const COARSEST_STEP = 1.0;
// Each search for silhouettes in a cone narrows the next. A cone that is not clear after this many is left to rays.
const SEARCHES = 4;
// A search reads this many cells each way. A footprint alone is small, and needs fewer.
const SEARCHED = select(2, 3, CONES);
// In place of the depth of a silhouette, for a beam that may pass over casters which are not in the map.
const UNKNOWN = -1e18;

fn silhouetteAt(layer: u32, level: u32, cell: vec2f) -> f32 {
  return unpackDepth(silhouettes[cellIndexOf(layer, level, vec2i(cell), u32(shadowView.gridSize))]);
}

fn cutOutsAt(layer: u32, cell: vec2f) -> f32 {
  let middle = ((cell + 0.5) * shadowView.cellTexels + 0.5) * (shadowView.gridSize / shadowView.mapSize);
  let depth = textureLoad(cutOutDepths, vec2i(clamp(middle, vec2f(0.0), vec2f(shadowView.gridSize - 1.0))), layer, 0);
  return select(1.0, depth, shadowView.anyCutOuts != 0u);
}

// Whether one bilinear comparison, with a texel of bias, finds more shadow than light in the maps of unbuilt casters.
fn isUnderUnbuilt(probe: Probe) -> bool {
  let corner = floor(probe.texel - 0.5);
  var shadow = 0.0;
  // A loop that is not entered costs llvmpipe less than a branch that is not taken. Its count must depend on the
  // point, since Mesa 22 compiles a shader again at each dispatch if a loop's count comes from uniforms alone.
  let count = select(0u, 4u * shadowView.anyUnbuilt, probe.depth > 0.0);
  for (var i = 0u; i < count; i++) {
    let texel = corner + vec2f(vec2u(i & 1u, i >> 1u));
    let apart = texel + 0.5 - probe.texel;
    let depth = textureLoad(unbuiltDepths, vec2i(clamp(texel, vec2f(0.0), vec2f(shadowView.mapSize - 1.0))), probe.layer, 0);
    let plane = probe.depth + dot(probe.slope, apart) - max(probe.texelSize.x, probe.texelSize.y);
    shadow += select(0.0, (1.0 - abs(apart.x)) * (1.0 - abs(apart.y)), depth < min(plane, 1.0));
  }
  return shadow > 0.5;
}

// How far toward the sun the last thing over a point of light space may be. A steep face is followed uphill, and any
// other to the nearest texel, which is less than a texel away.
fn reachFrom(layer: u32, light: vec3f) -> f32 {
  let cascade = cascades.list[layer];
  let unit = (light - cascade.low) * cascade.scale;
  let corner = floor(unit.xy * shadowView.mapSize + 0.5);
  let cell = floor((corner - 0.5) / shadowView.cellTexels);
  let depths = mapQuad(layer, corner, shadowView.mapSize);
  var nearest = min(min(min(depths.x, depths.y), min(depths.z, depths.w)), silhouetteAt(layer, 0u, cell));
  if CUT_OUTS {
    nearest = min(nearest, cutOutsAt(layer, cell));
  }
  let rise = shadowView.steepSlope / (min(cascade.scale.x, cascade.scale.y) * shadowView.mapSize);
  let known = all(unit == saturate(unit)) & (nearest > cascade.front);
  return select(HUGE, max(unit.z - nearest + 2.0 * shadowView.quantum, 0.0) / cascade.scale.z + rise, known);
}

// Mirrors the four texels of a corner, across and down.
fn mirrored(quad: vec4f, flip: vec2<bool>) -> vec4f {
  let across = select(quad, quad.yxwz, flip.x);
  return select(across, across.zwxy, flip.y);
}

// The level at which a search takes in the footprint and `radius` round it. Lengths are in the map's units of depth.
fn levelFor(probe: Probe, radius: f32) -> f32 {
  let cells = (probe.footprint.xy + radius) / probe.texelSize * (2.0 / f32(SEARCHED - 1) / shadowView.cellTexels);
  return ceil(log2(max(max(cells.x, cells.y), 1.0)));
}

// The least depth of the silhouettes that may lie within `radius` + `widening` · (their height above the point) of its
// footprint, among the cells of `level` round it.
fn nearestSilhouette(probe: Probe, level: f32, radius: f32, widening: f32) -> f32 {
  let texels = shadowView.cellTexels * exp2(level);
  let place = (probe.texel - 0.5) / texels;
  let first = floor(place - 0.5 * f32(SEARCHED - 1));
  var nearest = 2.0;
  for (var i = 0; i < SEARCHED * SEARCHED; i++) {
    let cell = first + vec2f(vec2i(i % SEARCHED, i / SEARCHED));
    let apart = length(max((abs(cell + 0.5 - place) - 0.5) * texels * probe.texelSize - probe.footprint.xy, vec2f(0.0)));
    let depth = silhouetteAt(probe.layer, u32(level), cell);
    nearest = min(nearest, select(2.0, depth, apart <= radius + widening * (probe.depth + probe.footprint.z - depth)));
  }
  return nearest;
}

// The least depth of the silhouettes in the point's `whole` beam, or else of those within `radius` of its footprint.
fn nearestInBeam(probe: Probe, whole: bool, radius: f32) -> f32 {
  let widening = select(0.0, shadowView.sunSpread, whole);
  let deepest = probe.depth + probe.footprint.z;
  let reach = select(radius, widening * deepest, whole);
  // A search of two cells covers half as much as one of three, at the coarsest level too.
  let known = all(probe.footprint.xy + reach <= 0.5 * f32(SEARCHED - 1) * widestPenumbra() * probe.texelSize) &
    !(whole & (cascades.list[probe.layer].front > 0.0));
  var level = select(0.0, levelFor(probe, reach), known);
  if !CONES {
    return select(UNKNOWN, nearestSilhouette(probe, level, 0.0, 0.0), known);
  }
  var nearest = UNKNOWN;
  for (var search = select(SEARCHES, 0, known); search < SEARCHES; search++) {
    nearest = nearestSilhouette(probe, level, select(radius, 0.0, whole), widening);
    let next = levelFor(probe, widening * max(deepest - nearest, 0.0));
    search = select(search, SEARCHES, (nearest > deepest) | !whole | (next >= level));
    level = next;
  }
  return nearest;
}

fn filtered(probe: Probe) -> f32 {
  let cascade = cascades.list[probe.layer];
  let corner = floor(probe.texel + 0.5);
  let depths = mapQuad(probe.layer, corner, shadowView.mapSize);
  let cell = floor((corner - 0.5) / shadowView.cellTexels);
  let silhouette = silhouetteAt(probe.layer, 0u, cell);

  let offsets = (corner - probe.texel).xxyy + vec4f(-0.5, 0.5, -0.5, 0.5);
  let steps = probe.slope.xxyy * offsets;
  let plane = min(probe.depth + steps.xyxy + steps.zzww, vec4f(1.0));
  let texel = max(probe.texelSize.x, probe.texelSize.y);
  var lit = all(min(depths, vec4f(silhouette)) >= plane) &
    (max(texel / COARSEST_TEXEL, shadowView.quantum / COARSEST_STEP) <= probe.pixelSize);
  if CUT_OUTS {
    lit &= cutOutsAt(probe.layer, cell) >= min(probe.depth, 1.0);
  }

  // The texel that is followed is the one of the four whose neighbours all lie in the cell.
  let second = corner - 1.0 == cell * shadowView.cellTexels;
  let own = mirrored(depths, second);
  let beyond = mirrored(mapQuad(probe.layer, corner + select(vec2f(-1.0), vec2f(1.0), second), shadowView.mapSize), !second);
  let fall = (own.x - min(min(own.yz, beyond.yz), vec2f(own.x)) + 2.0 * shadowView.quantum) / probe.texelSize;
  let slope = max(shadowView.steepSlope, length(fall));
  let apart = length((abs(select(offsets.xz, offsets.yw, second)) + shadowView.snap) * probe.texelSize);
  var cover = own.x + shadowView.quantum + slope * apart;
  // A point that has sunk finds its own triangle above it, and the more so the steeper that is.
  let sunk = sinkage() * shadowView.longest * length(vec3f(probe.slope / probe.texelSize, 1.0)) * cascade.scale.z;
  // The cone is this wide where the surface is highest, and the surface falls across that too.
  let height = max(probe.depth - own.x, 0.0) + slope * apart;
  let radius = select(0.0, shadowView.sunSpread * height / max(1.0 - shadowView.sunSpread * slope, TINY), CONES);
  cover += slope * radius;
  // The depth of a pancaked caster says nothing of its slope.
  let shadowed = (min(silhouette, min(probe.depth, 1.0) - sunk) > cover) & (own.x >= cascade.front);
  var classified = lit | shadowed;
  if BEAMS {
    if classified {
      // A surface that passes down through the footprint closes over it, and lets no light in.
      let deepest = probe.depth + probe.footprint.z;
      classified = nearestInBeam(probe, lit, radius) > select(min(cover + slope * length(probe.footprint.xy), deepest), deepest, lit);
    }
  }
  return select(select(NEEDS_RAY, f32(lit), classified), 0.0, isUnderUnbuilt(probe));
}
