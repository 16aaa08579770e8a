// The receiver that a fragment of three.js's shows. three.js reads the first function's signature, and passes the
// arguments in from its own uniforms.
import constants::SMOOTH;
import package::shadows::mask::rasterised::{depthOnPlane, terminatorLift, unitFaceNormalAt};
import package::shadows::mask::receiver::{isHollow, packReceiver, PixelView, Shading};

// `reach` is the eye's distance from the world's origin. `light` is kept in the last word, for `darken.wesl`.
fn sundialReceiver(
  worldFromPixel: mat3x3f,
  forward: vec3f,
  toSun: vec3f,
  pixelSize: vec2f,
  reach: f32,
  centre: vec2f,
  position: vec3f,
  vertexNormal: vec4f,
  front: bool,
  light: f32,
) -> vec4u {
  let view = PixelView(worldFromPixel, forward, toSun, pixelSize);
  let faceNormal = unitFaceNormalAt(view, position);
  var shading = Shading(false, faceNormal, 0.0, false);
  if SMOOTH {
    let normal = select(-vertexNormal.xyz, vertexNormal.xyz, front);
    let hollow = isHollow(mat2x3f(dpdx(position), dpdy(position)), mat2x3f(dpdx(normal), dpdy(normal)));
    shading = Shading(true, normal, terminatorLift(view, vertexNormal, position, front), hollow);
  }
  // three.js multiplies its matrices in single precision, which may leave the point this far under its caster.
  let clear = position + faceNormal * (4e-7 * (reach + length(position)));
  let receiver = packReceiver(view, depthOnPlane(view, centre, clear, faceNormal), faceNormal, shading, true);
  return vec4u(receiver, bitcast<u32>(light));
}
