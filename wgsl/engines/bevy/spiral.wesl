// Eight taps that wind out to the layer's radius, three eighths of a turn apart, turned anew at each pixel.
import constants::TAPS;
import package::engines::kernels::noise::{TAU, turnAt};
import package::engines::view::{modelView, tap};

fn filtered(layer: u32, unit: vec3f, pixel: vec2f) -> f32 {
  let centre = unit.xy * modelView.mapSize;
  var light = 0.0;
  for (var i = 1u; i <= TAPS; i++) {
    let angle = turnAt(pixel) - 3.0 / 8.0 * TAU * f32(i);
    let radius = modelView.layers[layer].radius * f32(i) / f32(TAPS);
    light += tap(layer, centre + radius * vec2f(cos(angle), sin(angle)), unit.z);
  }
  return light / f32(TAPS);
}
