// The truth: one ray from each visible point to one point of the sun's disc, added to a running mean.
import package::rays::disc::discPoint;
import package::rays::trace::{clearOfSurface, isBlocked, perpendicularTo, RayOrigin};
import package::render::pixels::{frame, surfaceAt};

struct Strip {
  firstRow: u32,
  ray: u32,
  rays: u32,
  // The tangent of the sun's angular radius.
  sunSpread: f32,
}

@group(1) @binding(0) var<uniform> strip: Strip;
@group(1) @binding(1) var traced: texture_storage_2d<r32float, read_write>;

const GROUP_WIDTH = 4u;
const GROUP_HEIGHT = 8u;

@compute @workgroup_size(GROUP_WIDTH, GROUP_HEIGHT)
fn traceReference(@builtin(global_invocation_id) id: vec3u) {
  let pixel = vec2u(id.x, id.y + strip.firstRow);
  if any(pixel >= textureDimensions(traced)) {
    return;
  }
  let surface = surfaceAt(pixel);
  var light = 0.0;
  if surface.receives {
    let side = perpendicularTo(frame.toSun);
    let disc = discPoint(strip.ray, strip.rays) * strip.sunSpread;
    let direction = normalize(frame.toSun + side * disc.x + cross(frame.toSun, side) * disc.y);
    let start = clearOfSurface(surface.position, surface.faceNormal, surface.pixelSize);
    light = f32(!isBlocked(RayOrigin(start, frame.anchor, frame.anchorRest), direction));
  }
  let before = select(textureLoad(traced, pixel).x, 0.0, strip.ray == 0u);
  textureStore(traced, pixel, vec4f(before + light / f32(strip.rays)));
}
