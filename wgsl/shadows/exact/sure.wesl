// Answers only where the map is sure, and leaves the rest to a ray.
import chosen::storage::mapQuad;
import constants::CUT_OUTS;
import package::shadows::exact::doubt::{doubtCell, unpackDoubt};
import package::shadows::lookup::compare::planeAt;
import package::shadows::lookup::probe::{Probe, UNSURE};
import package::shadows::lookup::view::{cascades, shadowView, sinkage};

@group(1) @binding(4) var<storage, read> doubts: array<u32>;
// For each cell, a depth that no cut-out over it is nearer than, or 1. They are not in the maps, since their holes may
// be finer than a texel.
@group(1) @binding(9) var cutOutDepths: texture_depth_2d_array;

// Blockers nearer to the receiver than this many texels may be its own folds, seen from a texel beside it.
const CONTACT_TEXELS = 2.0;

fn filtered(probe: Probe) -> f32 {
  let corner = floor(probe.texel + 0.5);
  let depths = mapQuad(probe.layer, corner, shadowView.mapSize);
  let gaps = planeAt(probe, corner) - depths;
  let contact = CONTACT_TEXELS * max(probe.texelSize.x, probe.texelSize.y);
  let steepness = dot(abs(probe.slope), vec2f(1.0));

  let texelsPerCell = shadowView.mapSize / shadowView.doubtSize;
  let cell = probe.texel / texelsPerCell;
  let bits = doubts[doubtCell(probe.layer, cell, shadowView.doubtSize)];
  let doubt = unpackDoubt(cell, bits);
  let plane = probe.depth + dot(probe.slope, doubt.xy * texelsPerCell - probe.texel);
  // Something crosses the cell above the receiver. Its place in the cell is known to 1/32 of the cell.
  let overhung = (bits != 0u) & (doubt.z < plane - steepness * texelsPerCell / 32.0);
  // Unless it is buried behind what the map shows, it may be the rim of a slit that lets light through.
  let deepest = max(max(depths.x, depths.y), max(depths.z, depths.w));
  let slit = overhung & (doubt.z < deepest + contact + shadowView.quantum);

  var lit = all(gaps <= vec4f(0.0)) & !overhung;
  if CUT_OUTS {
    let whole = vec2i(clamp(cell, vec2f(0.0), vec2f(shadowView.doubtSize - 1.0)));
    lit &= textureLoad(cutOutDepths, whole, probe.layer, 0) >= min(probe.depth, 1.0);
  }
  // A point that has sunk finds its own triangle above it, and the more so the steeper that is.
  let secant = length(vec3f(probe.slope / probe.texelSize, 1.0));
  let sunk = sinkage() * shadowView.longest * secant * cascades.list[probe.layer].scale.z;
  let shadowed = all(gaps > vec4f(contact + steepness + sunk)) & !slit;
  return select(select(UNSURE, 1.0, lit), 0.0, shadowed);
}
