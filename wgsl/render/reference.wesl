// The truth: one ray from each visible point to one point of the sun's disc, added to a running mean. With ANTIALIAS
// each ray starts from another point of the pixel's footprint.
import constants::ANTIALIAS;
import package::gpu::limits::{HUGE, SURFACE_CLEARANCE};
import package::rays::disc::{discPoint, squarePoint};
import package::rays::rounds::{lightInRound, NOT_THIS_ROUND, RAY_LANES, thisRound};
import package::rays::traversal::{Beam, perpendicularTo, RayOrigin};
import package::render::pixels::{frame, surfaceAt, surfaces};
import package::shadows::mask::footprint::{footprintOf, sidesOf};

struct SunPoint {
  ray: u32,
  rays: u32,
  // The tangent of the sun's angular radius.
  sunSpread: f32,
}

@group(1) @binding(0) var<uniform> sunPoint: SunPoint;
@group(1) @binding(1) var traced: texture_storage_2d<r32float, read_write>;

// A workgroup takes a block of pixels this wide, since neighbours' rays pass through the same nodes.
const BLOCK_WIDTH = 4u;

@compute @workgroup_size(RAY_LANES)
fn traceReference(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let size = textureDimensions(traced);
  let block = (thisRound.firstRay + id.x) / RAY_LANES;
  let columns = (size.x + BLOCK_WIDTH - 1u) / BLOCK_WIDTH;
  let corner = vec2u(block % columns, block / columns) * vec2u(BLOCK_WIDTH, RAY_LANES / BLOCK_WIDTH);
  let pixel = corner + vec2u(lane % BLOCK_WIDTH, lane / BLOCK_WIDTH);
  let surface = surfaceAt(min(pixel, size - 1u));
  if any(pixel >= size) | !surface.point.receives {
    return;
  }
  let side = perpendicularTo(frame.view.toSun);
  let disc = discPoint(sunPoint.ray, sunPoint.rays) * sunPoint.sunSpread;
  let direction = normalize(frame.view.toSun + side * disc.x + cross(frame.view.toSun, side) * disc.y);
  let start = surface.point.position + surface.point.faceNormal * (surface.point.pixelSize * SURFACE_CLEARANCE);
  var aside = vec3f(0.0);
  if ANTIALIAS {
    let sides = sidesOf(frame.view, surface.point, pixel, surfaces, 0.0);
    aside = footprintOf(frame.view, surface.point.position, surface.point.faceNormal, sides) * vec3f(squarePoint(sunPoint.ray), 1.0);
  }
  let origin = RayOrigin(start + aside, frame.anchor, frame.anchorRest, surface.point.faceNormal, 0.0, HUGE, -aside);
  let light = lightInRound(id.x, origin, direction, Beam());
  if light != NOT_THIS_ROUND {
    let before = select(textureLoad(traced, pixel).x, 0.0, sunPoint.ray == 0u);
    textureStore(traced, pixel, vec4f(before + light / f32(sunPoint.rays)));
  }
}
