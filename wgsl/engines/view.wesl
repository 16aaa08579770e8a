// What a model's lookup knows of the frame. Positions are in light space, relative to the eye.
import constants::MAX_CASCADES;
import package::shadows::maps::depth_storage::maps;

// A map's unit coordinates are (position - low) · scale. The rest is as `Layer` in `engine.ts` has it.
struct Layer {
  low: vec3f,
  end: f32,
  scale: vec3f,
  blendStart: f32,
  normalOffset: f32,
  sunOffset: f32,
  radius: f32,
  // The depth of the engine's near plane, in a map that is drawn from farther back.
  front: f32,
}

struct ModelView {
  lightFromWorld: mat3x3f,
  layers: array<Layer, MAX_CASCADES>,
  // Each layer's `end` again, and beyond the last, a depth that is out of reach.
  ends: array<vec4f, 2>,
  mapSize: vec2f,
  // The view depths at which the first cascade starts and the last one ends.
  range: vec2f,
  fadeStart: f32,
  edgeFade: f32,
  last: u32,
  // The image's height in pixels.
  rows: f32,
}

// A point that faces the sun.
struct Receiver {
  position: vec3f,
  // The shading normal, on the side that is seen.
  normal: vec3f,
  // Along the line of sight.
  depth: f32,
  // The centre of its pixel.
  pixel: vec2f,
  // It is the back of a double-sided triangle.
  back: bool,
  orthographic: bool,
}

@group(1) @binding(0) var<uniform> modelView: ModelView;
@group(1) @binding(1) var comparer: sampler_comparison;

fn cascadeAt(depth: f32) -> u32 {
  let passed = step(modelView.ends[0], vec4f(depth)) + step(modelView.ends[1], vec4f(depth));
  return u32(dot(passed, vec4f(1.0)));
}

// Where a point lies in a map, once it has moved along `normal` and toward the sun by that layer's offsets.
fn unitOf(layer: u32, position: vec3f, normal: vec3f) -> vec3f {
  let own = modelView.layers[layer];
  return (position + normal * own.normalOffset - vec3f(0.0, 0.0, own.sunOffset) - own.low) * own.scale;
}

// One bilinear comparison, at a place in texels.
fn tap(layer: u32, texel: vec2f, depth: f32) -> f32 {
  return textureSampleCompareLevel(maps, comparer, texel / modelView.mapSize, layer, depth);
}

// From 0 up to `start` to 1 from `end` on. Unlike `smoothstep`, it is defined when the two are equal.
fn ramp(start: f32, end: f32, depth: f32) -> f32 {
  return select(saturate((depth - start) / (end - start)), step(end, depth), start >= end);
}

fn smoothRamp(start: f32, end: f32, depth: f32) -> f32 {
  return smoothstep(0.0, 1.0, ramp(start, end, depth));
}

// `light`, faded smoothly toward the end of the shadows.
fn faded(light: f32, depth: f32) -> f32 {
  return mix(light, 1.0, smoothRamp(modelView.fadeStart, modelView.range.y, depth));
}
