import chosen::kernel::filtered;
import package::engines::view::{cascadeAt, modelView, ramp, Receiver, unitOf};

// Whatever its biases move out of a cascade's box is lit.
fn lightIn(layer: u32, receiver: Receiver) -> f32 {
  let unit = unitOf(layer, receiver.position, receiver.normal);
  let inside = all(unit >= vec3f(0.0, 0.0, modelView.layers[layer].front)) & all(unit <= vec3f(1.0));
  return select(1.0, filtered(layer, unit, receiver.pixel), inside);
}

fn sunLight(receiver: Receiver) -> f32 {
  let layer = cascadeAt(receiver.depth);
  var light = lightIn(layer, receiver);
  let weight = ramp(modelView.layers[layer].blendStart, modelView.layers[layer].end, receiver.depth);
  if (layer < modelView.last) & (weight > 0.0) {
    light = mix(light, lightIn(layer + 1u, receiver), weight);
  }
  return select(1.0, light, receiver.depth < modelView.range.y);
}
