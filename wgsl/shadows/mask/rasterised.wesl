// Works a receiver's parts out from what a rasteriser interpolates. Positions are in world units relative to the eye.
import package::shadows::mask::receiver::{isOrthographic, PixelView};

// A share of the depth. A plane that is met farther off than this is seen edge-on, and says nothing of the pixel.
const LARGEST_CORRECTION = 0.5;

// The triangle's normal on the side that is seen. It has any length.
fn faceNormalAt(view: PixelView, position: vec3f) -> vec3f {
  let sight = select(position, view.forward, isOrthographic(view));
  let across = cross(dpdx(position), dpdy(position));
  return select(across, -across, dot(across, sight) > 0.0);
}

// The same at unit length. It is scaled first, since the square of a very short one would underflow.
fn unitFaceNormalAt(view: PixelView, position: vec3f) -> vec3f {
  let across = faceNormalAt(view, position);
  return normalize(across / dot(abs(across), vec3f(1.0)));
}

// The depth at which the pixel's line of sight meets the triangle's plane. The interpolated position lies on that
// plane, but beside the line, since vertices are snapped to as much as 1/16 of a pixel. Its own depth would put the
// pixel's point above or under the surface.
fn depthOnPlane(view: PixelView, centre: vec2f, position: vec3f, faceNormal: vec3f) -> f32 {
  let through = dot(faceNormal, view.worldFromPixel * vec3f(centre, 1.0));
  let height = dot(faceNormal, position) - select(0.0, through, isOrthographic(view));
  let met = height / select(through, dot(faceNormal, view.forward), isOrthographic(view));
  let depth = dot(position, view.forward);
  return select(depth, met, abs(met - depth) < depth * LARGEST_CORRECTION);
}

// A vertex's unit normal, and the term that `terminatorLift` needs to have interpolated with it.
fn withLiftTerm(normal: vec3f, position: vec3f, toSun: vec3f) -> vec4f {
  return vec4f(normal, dot(normal, toSun) * dot(position, toSun));
}

// The `lift` of `receiver.wesl`. Only the curvature toward the sun counts here, which takes one interpolated number.
fn terminatorLift(view: PixelView, normal: vec4f, position: vec3f, front: bool) -> f32 {
  let height = normal.w - dot(normal.xyz, view.toSun) * dot(position, view.toSun);
  return select(-height, height, front);
}
