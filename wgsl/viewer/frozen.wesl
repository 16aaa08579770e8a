// Shades what an onlooker sees with the cascades of another camera. `frame` is that camera's, as the lookup expects,
// and `surfaces` are the onlooker's.
import chosen::light::{lookUp, texelUnder};
import chosen::output::outputOf;
import package::gpu::screen::Screen;
import package::render::gbuffer::{Frame, Surface, unpackSurface};
import package::render::pixels::{frame, surfaces};
import package::render::shade::tinted;

struct Frozen {
  // The onlooker's eye, less the frozen one.
  eye: vec3f,
  // The view depths that the cascades serve.
  range: vec2f,
  mapSize: vec2f,
}

@group(2) @binding(0) var<storage, read> onlooker: Frame;
@group(2) @binding(1) var<storage, read> frozen: Frozen;

const UNSERVED_TINT = vec3f(0.55);

// Whether a point is in the frozen view, and in the map that it picks. A map may hold only what that view shows.
fn isServed(surface: Surface) -> bool {
  let clip = frame.clipFromWorld * vec4f(surface.point.position, 1.0);
  let depth = dot(surface.point.position, frame.view.forward);
  let place = texelUnder(surface).place;
  return all(abs(clip.xy) <= vec2f(clip.w)) & (depth >= frozen.range.x) & (depth <= frozen.range.y) &
    all((place >= vec2f(0.0)) & (place <= frozen.mapSize));
}

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let pixel = vec2u(screen.position.xy);
  var surface = unpackSurface(onlooker.view, textureLoad(surfaces, pixel), pixel);
  surface.point.position += frozen.eye;
  var visibility = f32(surface.unshadowed | surface.point.receives);
  if surface.point.sky | !isServed(surface) {
    return tinted(surface, visibility, UNSERVED_TINT);
  }
  if surface.point.receives {
    // A ray that the driver cuts short gives less than zero.
    visibility = saturate(lookUp(surface));
  }
  return outputOf(surface, visibility);
}
