// The second pass of ꟻLIP: filters both images down their columns, and compares them.
import package::study::accuracy::flip::{
  added, BLOCK_HEIGHT, BLOCK_WIDTH, blocks, last, RADIUS, RUN, shifted, Sums, TAPS, Weights, weights,
};
import package::study::accuracy::flip_color::{colorError, power, rgbOf};

@group(0) @binding(3) var filtered: texture_2d_array<f32>;
// Above zero where a pixel counts.
@group(0) @binding(4) var counted: texture_2d<u32>;
// One sum for each invocation.
@group(0) @binding(5) var<storage, read_write> errors: array<f32>;

fn filterColumn(first: vec2i, image: u32) -> Sums {
  var window = Sums();
  var sums = Sums();
  for (var tap = 0; tap < TAPS; tap++) {
    let pixel = clamp(first + vec2i(0, tap - RADIUS), vec2i(0), last);
    // What was differentiated along the row is smoothed down the column, and the other way round.
    window = shifted(window, Weights(weights[tap].color, weights[tap].feature.yxwz));
    let color = textureLoad(filtered, pixel, 2u * image, 0);
    sums = added(sums, window, color, textureLoad(filtered, pixel, 2u * image + 1u, 0));
  }
  return sums;
}

fn colorOf(sums: vec4f) -> vec3f {
  return rgbOf(vec3f(sums.xy, sums.z + sums.w));
}

// The strength of the edge at a pixel, and of the point.
fn featuresOf(sums: vec4f) -> vec2f {
  return vec2f(length(sums.xy), length(sums.zw));
}

// A difference in features raises the difference in colour toward 1.
fn errorAt(pixel: vec2i, colorA: vec4f, featureA: vec4f, colorB: vec4f, featureB: vec4f) -> f32 {
  let features = abs(featuresOf(featureA) - featuresOf(featureB));
  let featureError = sqrt(max(features.x, features.y) / sqrt(2.0));
  let error = power(colorError(colorOf(colorA), colorOf(colorB)), 1.0 - featureError);
  return select(0.0, error, all(pixel <= last) & (textureLoad(counted, min(pixel, last), 0).x > 0u));
}

@compute @workgroup_size(BLOCK_WIDTH, BLOCK_HEIGHT / RUN)
fn compareColumns(
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_id) lane: vec3u,
  @builtin(local_invocation_index) index: u32,
) {
  let first = blocks[group.x] + vec2i(lane.xy) * vec2i(1, RUN);
  let a = filterColumn(first, 0u);
  let b = filterColumn(first, 1u);
  errors[group.x * u32(BLOCK_WIDTH * BLOCK_HEIGHT / RUN) + index] =
    errorAt(first, a.color[0], a.feature[0], b.color[0], b.feature[0]) +
    errorAt(first + vec2i(0, 1), a.color[1], a.feature[1], b.color[1], b.feature[1]) +
    errorAt(first + vec2i(0, 2), a.color[2], a.feature[2], b.color[2], b.feature[2]) +
    errorAt(first + vec2i(0, 3), a.color[3], a.feature[3], b.color[3], b.feature[3]);
}
