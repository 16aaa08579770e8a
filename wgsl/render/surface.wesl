// The frame's view, and the surface buffer: one vec4u for each pixel, so that it is drawn once and shaded once.
//
// x  view depth as a float; negative where no shadow can show, and zero for sky. Its last bit is `hollow`
// y  the triangle's normal, octahedral, 16 bits an axis; for a lifted point, its height as a float
// z  the shading normal, 10 bits an axis; then the kind of surface, 2 bits
// w  the square root of the colour, and the roughness, 8 bits each. The last bit of the roughness is `back`

// Positions are in world units relative to the eye.
struct Frame {
  clipFromWorld: mat4x4f,
  // Takes (x, y, 1) in pixels to the point shown there: at depth 1 in perspective, and at depth 0 when orthographic.
  worldFromPixel: mat3x3f,
  forward: vec3f,
  toSun: vec3f,
  // The eye, relative to the BVH's origin.
  anchor: vec3f,
  anchorRest: vec3f,
  // A pixel is x + y · depth wide.
  pixelSize: vec2f,
}

struct Surface {
  pixel: vec2u,
  position: vec3f,
  // The line of sight, with a depth of 1.
  sight: vec3f,
  faceNormal: vec3f,
  normal: vec3f,
  color: vec3f,
  roughness: f32,
  pixelSize: f32,
  sky: bool,
  // It faces the sun, and shadows fall on it.
  receives: bool,
  // It is in full light, whatever lies between it and the sun.
  unshadowed: bool,
  kind: u32,
  // Its normals lean together along some direction.
  hollow: bool,
  // It is the back of a double-sided triangle.
  back: bool,
  // How far `position` has been lifted off its triangle.
  lift: vec3f,
}

const KIND_SHIFT = 30u;
const BACK_BIT = 1u << 24u;
const RECEIVER = 0u;
// A receiver whose point is lifted, as `geometry.wesl` explains.
const LIFTED = 1u;
const NON_RECEIVER = 2u;
const UNLIT_SURFACE = 3u;

// Surfaces nearer than this to edge-on to the sun get next to no light, and are not scored.
const SCORED_COSINE = 0.05;
// The greatest folds that are allowed for, in radians. Only a hollow one shades itself, and a surface whose normals are
// rounded everywhere has only slight ones, so more would just leak light at its contacts.
const MOST_HOLLOW = 0.5;
const MOST_ROUNDED = 0.05;
// How far ten bits an axis may turn a normal.
const NORMAL_ROUNDING = 0.002;

fn signs(v: vec2f) -> vec2f {
  return select(vec2f(-1.0), vec2f(1.0), v >= vec2f(0.0));
}

fn packDirection(v: vec3f) -> u32 {
  let n = v * (1.0 / (abs(v.x) + abs(v.y) + abs(v.z)));
  let folded = select((1.0 - abs(n.zx)) * signs(n.xz), n.xz, n.y >= 0.0);
  let steps = vec2i(folded * 32767.0 + 32767.5);
  return u32(steps.x | (steps.y << 16u));
}

fn unpackDirection(bits: u32) -> vec3f {
  let folded = vec2f(vec2i(vec2u(bits & 0xffffu, bits >> 16u)) - 32767) * (1.0 / 32767.0);
  let y = 1.0 - abs(folded.x) - abs(folded.y);
  let across = folded - signs(folded) * max(-y, 0.0);
  return normalize(vec3f(across.x, y, across.y));
}

fn packNormal(n: vec3f) -> u32 {
  let steps = vec3i(clamp(n, vec3f(-1.0), vec3f(1.0)) * 511.0 + 511.5);
  return u32(steps.x | (steps.y << 10u) | (steps.z << 20u));
}

fn packColor(color: vec3f, roughness: f32, back: bool) -> u32 {
  let steps = vec4i(saturate(vec4f(sqrt(color), roughness)) * 255.0 + 0.5);
  return (u32(steps.x | (steps.y << 8u) | (steps.z << 16u) | (steps.w << 24u)) & ~BACK_BIT) | select(0u, BACK_BIT, back);
}

fn isOrthographic(view: Frame) -> bool {
  return view.pixelSize.y == 0.0;
}

fn unpackSurface(view: Frame, bits: vec4u, pixel: vec2u) -> Surface {
  let signedDepth = bitcast<f32>(bits.x);
  let depth = abs(signedDepth);
  let through = view.worldFromPixel * vec3f(vec2f(vec2i(pixel)) + 0.5, 1.0);
  let sight = select(through, view.forward, isOrthographic(view));
  let normal = vec3f(vec3i((vec3u(bits.z) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) - 511);
  let look = vec4f(vec4i((vec4u(bits.w) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u, 255u, 255u, 254u))) * (1.0 / 255.0);
  let kind = bits.z >> KIND_SHIFT;
  let shading = normal * inverseSqrt(max(dot(normal, normal), 1.0));
  let faceNormal = select(unpackDirection(bits.y), shading, kind == LIFTED);
  let lift = shading * bitcast<f32>(select(0u, bits.y, kind == LIFTED));
  let facesSun = min(dot(faceNormal, view.toSun), dot(normal, view.toSun)) > 0.0;
  return Surface(
    pixel,
    select(vec3f(0.0), through, isOrthographic(view)) + sight * depth + lift,
    sight,
    faceNormal,
    shading,
    look.rgb * look.rgb,
    look.a,
    view.pixelSize.x + depth * view.pixelSize.y,
    signedDepth == 0.0,
    signedDepth > 0.0,
    (kind == UNLIT_SURFACE) | ((kind == NON_RECEIVER) & facesSun),
    kind,
    (bits.x & 1u) != 0u,
    (bits.w & BACK_BIT) != 0u,
    lift,
  );
}

// The angle by which the triangles round a point may be turned from its own. At an edge, a smooth normal lies about half
// way between those of the two faces, and less where other faces pull on it.
fn bendOf(surface: Surface) -> f32 {
  return clamp(2.5 * (distance(surface.normal, surface.faceNormal) - NORMAL_ROUNDING), 0.0, select(MOST_ROUNDED, MOST_HOLLOW, surface.hollow));
}

fn isScored(surface: Surface, toSun: vec3f) -> bool {
  return surface.receives & (surface.kind != LIFTED) &
    (min(dot(surface.faceNormal, toSun), dot(surface.normal, toSun)) >= SCORED_COSINE);
}
