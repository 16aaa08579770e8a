// A pixel's footprint: the part of its triangle's plane that it shows.
import chosen::image::{Table, texelAt};
import package::gpu::limits::{GRAZING, SURFACE_CLEARANCE};
import package::shadows::mask::receiver::{isOrthographic, LIFTED, PixelView, Receiver, sightThrough};

// A neighbour that lies between these many pixels above a pixel's plane may be on a step or a wall that rises from it.
// One that is higher is on something that only stands in front.
const RISES = vec2f(2.0 * SURFACE_CLEARANCE, 12.0);
// A footprint has a bit for each of its sides: left, top, right and bottom.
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
// centre toward the others, so that no ray starts under a step or behind a wall.
fn footprintOf(view: PixelView, position: vec3f, faceNormal: vec3f, sides: u32) -> mat3x3f {
  let steps = pixelStepsAt(view, position, faceNormal);
  let reaches = 0.5 * vec4f((vec4u(sides) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u));
  let widths = reaches.xy + reaches.zw;
  return mat3x3f(steps[0] * widths.x, steps[1] * widths.y, steps * (0.5 * (reaches.zw - reaches.xy)));
}

// How many pixels above a receiver's plane the point of the pixel `other` lies, given that one's first word.
fn heightOver(view: PixelView, receiver: Receiver, other: vec2u, depthBits: u32) -> f32 {
  let sight = sightThrough(view, vec2i(other));
  let point = sight[0] + sight[1] * abs(bitcast<f32>(depthBits));
  return dot(point - (receiver.position - receiver.lift), receiver.faceNormal) / receiver.pixelSize;
}

// A neighbour's place. At the image's border it is the pixel itself.
fn neighbourOf(pixel: vec2u, step: vec2i, size: vec2u) -> vec2u {
  return vec2u(clamp(vec2i(pixel) + step, vec2i(0), vec2i(size) - 1));
}

// Whether a footprint may reach toward the neighbour that is `step` away.
fn reachesToward(view: PixelView, receiver: Receiver, pixel: vec2u, step: vec2i, image: Table, snap: f32) -> bool {
  let other = neighbourOf(pixel, step, textureDimensions(image));
  let depthBits = texelAt(image, other).x;
  let height = heightOver(view, receiver, other, depthBits);
  return (depthBits == 0u) | (height <= RISES.x + snap) | (height > RISES.y);
}

// The `sides` of a pixel's footprint. The points in the `image` of receivers may be off their planes by `snap` pixels.
fn sidesOf(view: PixelView, receiver: Receiver, pixel: vec2u, image: Table, snap: f32) -> u32 {
  let sides = vec4(
    reachesToward(view, receiver, pixel, vec2i(-1, 0), image, snap),
    reachesToward(view, receiver, pixel, vec2i(0, -1), image, snap),
    reachesToward(view, receiver, pixel, vec2i(1, 0), image, snap),
    reachesToward(view, receiver, pixel, vec2i(0, 1), image, snap),
  );
  return select(dot(vec4u(sides), vec4u(1u, 2u, 4u, 8u)), 0u, receiver.kind == LIFTED);
}
