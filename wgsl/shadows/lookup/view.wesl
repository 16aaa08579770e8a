// What the lookup knows of the frame.
// Positions are in world units relative to the eye. Normals are those of the triangles, on the side that is seen.
import constants::{ON_PLANE, PENUMBRA_SHARE};
import package::gpu::limits::{GRAZING, SURFACE_CLEARANCE};
import package::shadows::fit::cascades::Cascades;
import package::shadows::mask::receiver::PixelView;

struct ShadowView {
  lightFromWorld: mat3x3f,
  view: PixelView,
  mapSize: f32,
  // No triangle is longer than this.
  longest: f32,
  // The eye, relative to the BVH's origin.
  anchor: vec3f,
  // The tangent of the sun's angular radius.
  sunSpread: f32,
  anchorRest: vec3f,
  bleedReduction: f32,
  // Constant, slope and normal bias, in texels.
  bias: vec3f,
  // The step between stored depths.
  quantum: f32,
  // Shadows fade by (depth - x) · y.
  fade: vec2f,
  // The share of a map, on each side, that is there only for the filter to reach into.
  edgeShare: f32,
  blend: f32,
  radial: u32,
  // The cells along a side of the silhouette depth grid, and the texels along a side of a cell.
  gridSize: f32,
  // The box of the distant map, as a cascade's. The scale is zero when there are no distant casters.
  distantLow: vec3f,
  cellTexels: f32,
  distantScale: vec3f,
  // Every edge of a face that is steeper than this, as the sun sees it, is in the silhouette depth grid.
  steepSlope: f32,
  // Under the exact filter: whether there are cut-outs, and whether there are casters that are still being built.
  anyCutOuts: u32,
  anyUnbuilt: u32,
  // The step that vertices are snapped to, in pixels or texels. The GPU writes it once, so it comes last.
  snap: f32,
}

@group(1) @binding(0) var<uniform> shadowView: ShadowView;
@group(1) @binding(1) var<uniform> cascades: Cascades;

// The radius, in texels, of the widest penumbra that a map has room for round its receivers.
fn widestPenumbra() -> f32 {
  return (shadowView.mapSize - 4.0) * PENUMBRA_SHARE / (1.0 + 2.0 * PENUMBRA_SHARE) - 1.0;
}

// How far to move a point so that it is surely above its own triangle, in world units: along the normal, and toward
// the sun. Unless it is known to be ON_PLANE, it may have been rebuilt from a rasterised depth, which belongs to a
// place less than a snapping step from the pixel's centre. That is made up toward the sun, which moves no shadow's
// edge.
fn clearanceAt(position: vec3f, faceNormal: vec3f) -> vec2f {
  let pixelSize = shadowView.view.pixelSize.x + shadowView.view.pixelSize.y * dot(position, shadowView.view.forward);
  let snapped = shadowView.snap / max(dot(faceNormal, shadowView.view.toSun), GRAZING);
  return pixelSize * vec2f(SURFACE_CLEARANCE, select(snapped, 0.0, ON_PLANE));
}

// SwiftShader also snaps the corners that lie behind the eye, which tilts a large triangle's depths. A point that is
// rebuilt from them may sink by a step, as large as a step is at the farthest corner. This is that, per unit of
// distance.
fn sinkage() -> f32 {
  return select(shadowView.snap * shadowView.view.pixelSize.y, 0.0, ON_PLANE);
}
