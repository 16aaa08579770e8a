// What the lookup knows of the frame.
// Positions are in world units relative to the eye. Normals are those of the triangles, on the side that is seen.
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
}

@group(1) @binding(0) var<uniform> shadowView: ShadowView;
@group(1) @binding(1) var<uniform> cascades: Cascades;

fn pixelSizeAt(position: vec3f) -> f32 {
  return shadowView.pixelSize.x + shadowView.pixelSize.y * dot(position, shadowView.forward);
}
