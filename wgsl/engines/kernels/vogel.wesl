// Taps on Vogel's spiral within the layer's radius, turned anew at each pixel.
import constants::{TAPS, WEBGL};
import package::engines::kernels::noise::turnAt;
import package::engines::view::{modelView, tap};

const GOLDEN_ANGLE = 2.39996323;

fn filtered(layer: u32, unit: vec3f, pixel: vec2f) -> f32 {
  let turn = turnAt(select(pixel, vec2f(pixel.x, modelView.rows - pixel.y), WEBGL));
  let axis = vec2f(cos(turn), sin(turn)) * modelView.layers[layer].radius;
  var light = 0.0;
  for (var i = 0u; i < TAPS; i++) {
    let angle = f32(i) * GOLDEN_ANGLE;
    let offset = (cos(angle) * axis + sin(angle) * vec2f(-axis.y, axis.x)) * sqrt((f32(i) + 0.5) / f32(TAPS));
    light += tap(layer, unit.xy * modelView.mapSize + offset * vec2f(1.0, select(1.0, -1.0, WEBGL)), unit.z);
  }
  return light / f32(TAPS);
}
