import package::engines::three::shadow::lightIn;
import package::engines::view::{cascadeAt, faded, modelView, Receiver, smoothRamp};

fn sunLight(receiver: Receiver) -> f32 {
  let layer = cascadeAt(receiver.depth);
  var light = lightIn(layer, receiver);
  let weight = smoothRamp(modelView.layers[0].blendStart, modelView.layers[0].end, receiver.depth);
  if (layer == 0u) & (weight > 0.0) {
    light = mix(light, lightIn(1u, receiver), weight);
  }
  return faded(light, receiver.depth);
}
