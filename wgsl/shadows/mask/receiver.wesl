// A receiver is the point that a pixel shows, with what its shadow depends on. It is packed into three words:
//
// x  view depth as a float; negative where no shadow can show, and zero for sky. Its last bit is `hollow`
// y  the triangle's normal, octahedral, 16 bits an axis; for a lifted point, its height as a float
// z  the shading normal, 10 bits an axis; then the kind of surface, 2 bits
import package::gpu::limits::{GRAZING, SURFACE_CLEARANCE};

// How pixels relate to the world. Positions are in world units relative to the eye.
struct PixelView {
  // Takes (x, y, 1) in pixels to the point shown there: at depth 1 in perspective, and at depth 0 when orthographic.
  worldFromPixel: mat3x3f,
  forward: vec3f,
  toSun: vec3f,
  // A pixel is x + y · depth wide.
  pixelSize: vec2f,
}

struct Receiver {
  position: vec3f,
  // The line of sight, with a depth of 1.
  sight: vec3f,
  faceNormal: vec3f,
  normal: vec3f,
  pixelSize: f32,
  sky: bool,
  // It faces the sun, and shadows fall on it.
  receives: bool,
  kind: u32,
  // Its normals lean together along some direction, so it can shade itself.
  hollow: bool,
  // How far `position` has been lifted off its triangle.
  lift: vec3f,
}

const KIND_SHIFT = 30u;
// The kind of a receiver whose point is lifted. A plain one's is 0, and a renderer may use 2 and 3 for its own.
const LIFTED = 1u;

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

fn isOrthographic(view: PixelView) -> bool {
  return view.pixelSize.y == 0.0;
}

// A curvature that is less than about half this share of the other is none, as along a cylinder.
const FLAT_SHARE = 0.02;

// Whether the second fundamental form of a smooth surface has a negative eigenvalue. The columns are the changes in the
// position and in the normal, from one pixel to the next, across and down.
fn isHollow(positions: mat2x3f, normals: mat2x3f) -> bool {
  let form = transpose(normals) * positions;
  return form[0].x + form[1].y < (1.0 - FLAT_SHARE) * length(vec2f(form[0].x - form[1].y, form[0].y + form[1].x));
}

// How a surface's shading departs from its triangle.
//
// On a smooth surface, light ends within triangles that already face away from the sun, and their own shadow would cut
// it off in steps. After Hanika, "Hacking the Shadow Terminator" (2021), such a point is lifted by `lift`, to the
// tangent planes of the triangle's corners.
struct Shading {
  isSmooth: bool,
  normal: vec3f,
  lift: f32,
  hollow: bool,
}

// With a smaller cosine than this, only rounding decides whether a triangle faces the sun. It is taken not to.
const EDGE_ON = 5e-4;

// `faceNormal` may have any length. Unless the surface `mayReceive`, no shadow is worked out for it.
fn packReceiver(view: PixelView, depth: f32, faceNormal: vec3f, shading: Shading, mayReceive: bool) -> vec3u {
  let cosine = dot(faceNormal, view.toSun) / (abs(faceNormal.x) + abs(faceNormal.y) + abs(faceNormal.z));
  let isHigh = shading.lift > SURFACE_CLEARANCE * (view.pixelSize.x + depth * view.pixelSize.y);
  let lifted = shading.isSmooth & (cosine < GRAZING) & isHigh;
  let facesSun = ((cosine > EDGE_ON) | lifted) & (dot(shading.normal, view.toSun) > 0.0);
  let kind = select(0u, LIFTED, lifted & facesSun & mayReceive);
  return vec3u(
    (bitcast<u32>(select(-depth, depth, facesSun & mayReceive)) & ~1u) | u32(shading.hollow),
    select(packDirection(select(faceNormal, shading.normal, lifted & facesSun)), bitcast<u32>(shading.lift), kind == LIFTED),
    packNormal(shading.normal) | (kind << KIND_SHIFT),
  );
}

// The line of sight through a pixel's centre: its point at depth 0, and its step for each unit of depth.
fn sightThrough(view: PixelView, pixel: vec2i) -> mat2x3f {
  let through = view.worldFromPixel * vec3f(vec2f(pixel) + 0.5, 1.0);
  return mat2x3f(select(vec3f(0.0), through, isOrthographic(view)), select(through, view.forward, isOrthographic(view)));
}

fn unpackReceiver(view: PixelView, bits: vec3u, pixel: vec2u) -> Receiver {
  let signedDepth = bitcast<f32>(bits.x);
  let depth = abs(signedDepth);
  let sight = sightThrough(view, vec2i(pixel));
  let normal = vec3f(vec3i((vec3u(bits.z) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) - 511);
  let kind = bits.z >> KIND_SHIFT;
  let shading = normal * inverseSqrt(max(dot(normal, normal), 1.0));
  let lift = shading * bitcast<f32>(select(0u, bits.y, kind == LIFTED));
  return Receiver(
    sight[0] + sight[1] * depth + lift,
    sight[1],
    select(unpackDirection(bits.y), shading, kind == LIFTED),
    shading,
    view.pixelSize.x + depth * view.pixelSize.y,
    signedDepth == 0.0,
    signedDepth > 0.0,
    kind,
    (bits.x & 1u) != 0u,
    lift,
  );
}

// The angle by which the triangles round a point may be turned from its own. At an edge, a smooth normal lies about
// half way between those of the two faces, and less where other faces pull on it.
fn bendOf(receiver: Receiver) -> f32 {
  return clamp(2.5 * (distance(receiver.normal, receiver.faceNormal) - NORMAL_ROUNDING), 0.0, select(MOST_ROUNDED, MOST_HOLLOW, receiver.hollow));
}
