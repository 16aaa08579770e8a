// Reprojection: looks up this frame's shadows at the world points that an earlier frame's pixels showed, for measuring
// flicker. Writes the visibility, and whether the point is scored, still in view, and not left undecided by a ray that
// was cut short.
import chosen::light::lookUp;
import package::gpu::screen::Screen;
import package::render::gbuffer::{Frame, isScored, Surface, unpackSurface};
import package::render::pixels::{frame, surfaceAt, surfaces};
import package::shadows::lookup::probe::NEEDS_RAY;

struct Earlier {
  frame: Frame,
  // Its eye, less this frame's.
  eye: vec3f,
}

@group(2) @binding(0) var<storage, read> earlier: Earlier;
@group(2) @binding(1) var earlierSurfaces: texture_2d<u32>;

// Where this frame has a point, in pixels. It is outside the image if the point is behind the eye.
fn placeOf(position: vec3f) -> vec2f {
  let clip = frame.clipFromWorld * vec4f(position, 1.0);
  return select(vec2f(-1.0), (clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5) * vec2f(textureDimensions(surfaces)), clip.w > 0.0);
}

// Whether this frame shows a point at `place`: the four pixels round it lie on its plane and face the sun.
fn isShown(then: Surface, place: vec2f) -> bool {
  let first = floor(place - 0.5);
  var shown = all((first >= vec2f(0.0)) & (first + 1.0 < vec2f(textureDimensions(surfaces))));
  for (var i = 0u; i < 4u; i++) {
    let now = surfaceAt(vec2u(max(first, vec2f(0.0))) + vec2u(i & 1u, i >> 1u));
    shown &= now.point.receives & (abs(dot(now.point.position - then.point.position, then.point.faceNormal)) < now.point.pixelSize);
  }
  return shown;
}

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let bits = textureLoad(earlierSurfaces, vec2u(screen.position.xy), 0);
  var then = unpackSurface(earlier.frame.view, bits, vec2u(screen.position.xy));
  then.point.position += earlier.eye;
  let place = placeOf(then.point.position);
  if !(isScored(then, frame.view.toSun) & isShown(then, place)) {
    return vec4f(0.0);
  }
  // A filter that is turned by noise changes with the pixel that a point falls in.
  then.pixel = vec2u(place);
  let visibility = lookUp(then);
  return vec4f(visibility, f32(visibility != NEEDS_RAY), 0.0, 1.0);
}
