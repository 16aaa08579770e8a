// The soft shadow of the casters in the distant map, which `distant_map.ts` explains. They lie far above every
// receiver.
import package::rays::disc::{DISC_RAYS, discPoint};
import package::shadows::lookup::filters::cap::overCap;
import package::shadows::lookup::view::shadowView;

@group(1) @binding(10) var distantMap: texture_depth_2d_array;

const SEARCH_TAPS = 32u;

fn distantDepth(place: vec2f) -> f32 {
  let size = vec2f(textureDimensions(distantMap));
  return textureLoad(distantMap, vec2i(clamp(place * size, vec2f(0.0), size - 1.0)), 0, 0);
}

// `light` is a point in light space.
fn distantLight(light: vec3f) -> f32 {
  let scale = shadowView.distantScale;
  let unit = (light - shadowView.distantLow) * scale;
  // With no distant casters the scale is zero. A branch on that uniform alone makes llvmpipe compile again in each
  // frame.
  if unit.z <= 0.0 {
    return 1.0;
  }
  let radiusPerDepth = shadowView.sunSpread * scale.x / scale.z;
  let room = 0.5 - max(abs(unit.x - 0.5), abs(unit.y - 0.5));
  var gaps = 0.0;
  var blockers = 0.0;
  for (var i = 0u; i < SEARCH_TAPS; i++) {
    let point = discPoint(i, SEARCH_TAPS);
    let depth = distantDepth(unit.xy + point * length(point) * min(unit.z * radiusPerDepth, room));
    gaps += select(0.0, unit.z - depth, depth < 1.0);
    blockers += f32(depth < 1.0);
  }
  let radius = select(unit.z, gaps / max(blockers, 1.0), blockers > 0.0) * radiusPerDepth;
  var lit = 0u;
  for (var i = 0u; i < DISC_RAYS; i++) {
    lit += u32(distantDepth(unit.xy + discPoint(i, DISC_RAYS) * min(radius, room)) >= 1.0);
  }
  overCap |= (radius > room) & (lit % DISC_RAYS != 0u);
  return f32(lit) / f32(DISC_RAYS);
}
