// Looks up this frame's shadows at the world points that an earlier frame's pixels showed, for measuring flicker.
// Writes the visibility, and whether the point is scored, still in view, and not left unsure by a ray that was cut short.
import chosen::visibility::visibilityOf;
import package::gpu::screen::Screen;
import package::render::pixels::{frame, surfaceAt, surfaces};
import package::render::surface::{bendOf, Frame, isScored, Surface, unpackSurface};
import package::shadows::lookup::probe::UNSURE;

struct Earlier {
  frame: Frame,
  // Its eye, less this frame's.
  eye: vec3f,
}

@group(2) @binding(0) var<storage, read> earlier: Earlier;
@group(2) @binding(1) var earlierSurfaces: texture_2d<u32>;

// Whether this frame shows a point: the four pixels round it lie on its plane and face the sun.
fn isShown(position: vec3f, then: Surface) -> bool {
  let clip = frame.clipFromWorld * vec4f(position, 1.0);
  let size = vec2f(textureDimensions(surfaces));
  let first = floor((clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5) * size - 0.5);
  var shown = (clip.w > 0.0) & all((first >= vec2f(0.0)) & (first + 1.0 < size));
  for (var i = 0u; i < 4u; i++) {
    let now = surfaceAt(vec2u(max(first, vec2f(0.0))) + vec2u(i & 1u, i >> 1u));
    shown &= now.receives & (abs(dot(now.position - position, then.faceNormal)) < now.pixelSize);
  }
  return shown;
}

@fragment
fn fragmentMain(screen: Screen) -> @location(0) vec4f {
  let bits = textureLoad(earlierSurfaces, vec2u(screen.position.xy), 0);
  let then = unpackSurface(earlier.frame, bits, vec2u(screen.position.xy));
  let position = then.position + earlier.eye;
  if !(isScored(then, frame.toSun) & isShown(position, then)) {
    return vec4f(0.0);
  }
  let visibility = visibilityOf(position, then.faceNormal, bendOf(then));
  return vec4f(visibility, f32(visibility != UNSURE), 0.0, 1.0);
}
