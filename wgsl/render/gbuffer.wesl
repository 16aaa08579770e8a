// The frame's view, and the G-buffer: one vec4u for each pixel, so that it is drawn once and shaded once.
//
// xyz  the pixel's receiver, as the shadow pass packs it in `receiver.wesl`
// w    the square root of the colour, and the roughness, 8 bits each. The last bit of the roughness is `back`
import package::shadows::mask::receiver::{LIFTED, PixelView, Receiver, unpackReceiver};

// Positions are in world units relative to the eye.
struct Frame {
  clipFromWorld: mat4x4f,
  view: PixelView,
  // The eye, relative to the BVH's origin.
  anchor: vec3f,
  anchorRest: vec3f,
}

struct Surface {
  pixel: vec2u,
  point: Receiver,
  color: vec3f,
  roughness: f32,
  // It is in full light, whatever lies between it and the sun.
  unshadowed: bool,
  // It is the back of a double-sided triangle.
  back: bool,
}

const BACK_BIT = 1u << 24u;
// The renderer's own kinds of surface.
const NON_RECEIVER = 2u;
const UNLIT_SURFACE = 3u;

// Surfaces nearer than this to edge-on to the sun get next to no light, and are not scored.
const SCORED_COSINE = 0.05;

fn packColor(color: vec3f, roughness: f32, back: bool) -> u32 {
  let steps = vec4i(saturate(vec4f(sqrt(color), roughness)) * 255.0 + 0.5);
  return (u32(steps.x | (steps.y << 8u) | (steps.z << 16u) | (steps.w << 24u)) & ~BACK_BIT) | select(0u, BACK_BIT, back);
}

fn sunCosineOf(point: Receiver, toSun: vec3f) -> f32 {
  return min(dot(point.faceNormal, toSun), dot(point.normal, toSun));
}

fn unpackSurface(view: PixelView, bits: vec4u, pixel: vec2u) -> Surface {
  let point = unpackReceiver(view, bits.xyz, pixel);
  let look = vec4f(vec4i((vec4u(bits.w) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u, 255u, 255u, 254u))) * (1.0 / 255.0);
  let unshadowed = (point.kind == UNLIT_SURFACE) | ((point.kind == NON_RECEIVER) & (sunCosineOf(point, view.toSun) > 0.0));
  return Surface(pixel, point, look.rgb * look.rgb, look.a, unshadowed, (bits.w & BACK_BIT) != 0u);
}

fn isScored(surface: Surface, toSun: vec3f) -> bool {
  return surface.point.receives & (surface.point.kind != LIFTED) & (sunCosineOf(surface.point, toSun) >= SCORED_COSINE);
}
