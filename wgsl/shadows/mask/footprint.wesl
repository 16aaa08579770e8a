// A pixel's footprint: the part of its triangle's plane that it shows.
import package::gpu::limits::{GRAZING, SURFACE_CLEARANCE};
import package::shadows::mask::receiver::{isOrthographic, LIFTED, PixelView, Receiver, sightThrough};

// A neighbour that lies farther than this many pixels from a pixel's plane is on another surface.
const OFF_PLANE = 0.25;
// A footprint must not reach toward one that lies even this far above it, or rays would start under a low step.
const LOWEST_STEP = 2.0 * SURFACE_CLEARANCE;
// The neighbours to the left, above, to the right and below, each with its bit.
const NEIGHBOURS = array(vec2i(-1, 0), vec2i(0, -1), vec2i(1, 0), vec2i(0, 1));
const ALL_SIDES = 15u;

// The steps along a plane from one pixel to the next, across and down.
fn pixelStepsAt(view: PixelView, position: vec3f, faceNormal: vec3f) -> mat2x3f {
  let sight = select(position, view.forward, isOrthographic(view));
  let depth = select(dot(position, view.forward), 1.0, isOrthographic(view));
  let slide = sight / max(-dot(faceNormal, sight), GRAZING * length(sight));
  let across = view.worldFromPixel[0] * depth;
  let down = view.worldFromPixel[1] * depth;
  // A plane that is seen edge-on is taken to be only as steep as `GRAZING`, and the steps are then put back on it.
  let steps = mat2x3f(across + slide * dot(faceNormal, across), down + slide * dot(faceNormal, down));
  return mat2x3f(steps[0] - faceNormal * dot(faceNormal, steps[0]), steps[1] - faceNormal * dot(faceNormal, steps[1]));
}

// The `footprint` of a `Beam`. It reaches half way to each neighbour that has its bit in `sides`, and stops at the
// centre toward the others, so that it stays on its own surface and no light leaks round a crease or under a wall.
fn footprintOf(view: PixelView, position: vec3f, faceNormal: vec3f, sides: u32) -> mat3x3f {
  let steps = pixelStepsAt(view, position, faceNormal);
  let reaches = 0.5 * vec4f((vec4u(sides) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u));
  let widths = reaches.xy + reaches.zw;
  return mat3x3f(steps[0] * widths.x, steps[1] * widths.y, steps * (0.5 * (reaches.zw - reaches.xy)));
}

// Whether the pixel at `other`, whose receiver starts with `depthBits`, lies on a receiver's plane, and no more than
// `above` pixels over it.
fn isOnPlaneOf(view: PixelView, receiver: Receiver, other: vec2u, depthBits: u32, above: f32) -> bool {
  let sight = sightThrough(view, vec2i(other));
  let depth = abs(bitcast<f32>(depthBits));
  let height = dot(sight[0] + sight[1] * depth - receiver.position, receiver.faceNormal);
  return (depth > 0.0) & (height >= -OFF_PLANE * receiver.pixelSize - length(receiver.lift)) & (height <= above * receiver.pixelSize);
}

// A neighbour's place. At the image's border it is the pixel itself.
fn neighbourOf(pixel: vec2u, step: vec2i, size: vec2u) -> vec2u {
  return vec2u(clamp(vec2i(pixel) + step, vec2i(0), vec2i(size) - 1));
}

// The `sides` of a pixel's footprint, given the first words of its `NEIGHBOURS`' receivers. Their points may be off
// their planes by `snap` pixels.
fn sidesOf(view: PixelView, receiver: Receiver, pixel: vec2u, size: vec2u, depthBits: vec4u, snap: f32) -> u32 {
  let above = LOWEST_STEP + snap;
  let sides = vec4(
    isOnPlaneOf(view, receiver, neighbourOf(pixel, NEIGHBOURS[0], size), depthBits.x, above),
    isOnPlaneOf(view, receiver, neighbourOf(pixel, NEIGHBOURS[1], size), depthBits.y, above),
    isOnPlaneOf(view, receiver, neighbourOf(pixel, NEIGHBOURS[2], size), depthBits.z, above),
    isOnPlaneOf(view, receiver, neighbourOf(pixel, NEIGHBOURS[3], size), depthBits.w, above),
  );
  return select(dot(vec4u(sides), vec4u(1u, 2u, 4u, 8u)), 0u, receiver.kind == LIFTED);
}
