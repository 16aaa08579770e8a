// The first pass of ꟻLIP: filters one image along its rows. The dispatch's y picks the image.
import package::study::accuracy::flip::{
  added, BLOCK_HEIGHT, BLOCK_WIDTH, blocks, last, RADIUS, RUN, shifted, Sums, TAPS, weights,
};
import package::study::accuracy::flip_color::opponentOf;

// The reference, then the test image.
@group(0) @binding(3) var images: texture_2d_array<f32>;
// For each image, a layer of colours and then one of features.
@group(0) @binding(4) var filtered: texture_storage_2d_array<rgba32float, write>;

fn store(pixel: vec2i, image: u32, color: vec4f, feature: vec4f) {
  if all(pixel <= last) {
    textureStore(filtered, pixel, 2u * image, color);
    textureStore(filtered, pixel, 2u * image + 1u, feature);
  }
}

@compute @workgroup_size(BLOCK_WIDTH / RUN, BLOCK_HEIGHT)
fn filterRows(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) lane: vec3u) {
  let first = blocks[group.x] + vec2i(lane.xy) * vec2i(RUN, 1);
  var window = Sums();
  var sums = Sums();
  for (var tap = 0; tap < TAPS; tap++) {
    let pixel = clamp(first + vec2i(tap - RADIUS, 0), vec2i(0), last);
    let opponent = opponentOf(textureLoad(images, pixel, group.y, 0).rgb);
    window = shifted(window, weights[tap]);
    sums = added(sums, window, opponent.xyzz, opponent.xxxx);
  }
  store(first, group.y, sums.color[0], sums.feature[0]);
  store(first + vec2i(1, 0), group.y, sums.color[1], sums.feature[1]);
  store(first + vec2i(2, 0), group.y, sums.color[2], sums.feature[2]);
  store(first + vec2i(3, 0), group.y, sums.color[3], sums.feature[3]);
}
