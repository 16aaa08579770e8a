// What the lookup knows of the frame.
// Positions are in world units relative to the eye. Normals are those of the triangles, on the side that is seen.
import constants::ON_PLANE;
import package::gpu::limits::SURFACE_CLEARANCE;
import package::shadows::fit::cascades::Cascades;

struct ShadowView {
  lightFromWorld: mat3x3f,
  forward: vec3f,
  mapSize: f32,
  toSun: vec3f,
  // How far single precision may misplace a surface, in world units.
  slack: f32,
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
  // A pixel is x + y · depth wide.
  pixelSize: vec2f,
  // Shadows fade by (depth - x) · y.
  fade: vec2f,
  // The share of a map, on each side, that is there only for the filter to reach into.
  edgeShare: f32,
  blend: f32,
  radial: u32,
  doubtSize: f32,
  // No triangle is longer than this.
  longest: f32,
  // The step that vertices are snapped to, in pixels or texels. The GPU writes it once, so it comes last.
  snap: f32,
}

@group(1) @binding(0) var<uniform> shadowView: ShadowView;
@group(1) @binding(1) var<uniform> cascades: Cascades;

// Surfaces closer than this to edge-on to the sun are treated as this steep.
const GRAZING = 0.02;

// How far to move a point so that it is surely above its own triangle, in world units: along the normal, and toward
// the sun. Unless it is known to be ON_PLANE, it may have been rebuilt from a rasterised depth, which belongs to a
// place less than a snapping step from the pixel's centre. That is made up toward the sun, which moves no shadow's edge.
fn clearanceAt(position: vec3f, faceNormal: vec3f) -> vec2f {
  let pixelSize = shadowView.pixelSize.x + shadowView.pixelSize.y * dot(position, shadowView.forward);
  let snapped = shadowView.snap / max(dot(faceNormal, shadowView.toSun), GRAZING);
  return pixelSize * vec2f(SURFACE_CLEARANCE, select(snapped, 0.0, ON_PLANE));
}

// SwiftShader also snaps the corners that lie behind the eye, which tilts a large triangle's depths. A point that is
// rebuilt from them may sink by a step, as large as a step is at the farthest corner. This is that, per unit of distance.
fn sinkage() -> f32 {
  return select(shadowView.snap * shadowView.pixelSize.y, 0.0, ON_PLANE);
}
