// What both of Godot's renderers do with a point that moves along `normal`.
import chosen::kernel::filtered;
import package::engines::view::{cascadeAt, faded, modelView, Receiver, smoothRamp, unitOf};

fn lightIn(layer: u32, receiver: Receiver, normal: vec3f) -> f32 {
  let unit = unitOf(layer, receiver.position, normal);
  return filtered(layer, vec3f(unit.xy, saturate(unit.z)), receiver.pixel);
}

fn lightAlong(normal: vec3f, receiver: Receiver) -> f32 {
  let layer = cascadeAt(receiver.depth);
  var light = lightIn(layer, receiver, normal);
  let weight = smoothRamp(modelView.layers[layer].blendStart, modelView.layers[layer].end, receiver.depth);
  if (layer < modelView.last) & (weight > 0.0) {
    light = mix(light, lightIn(layer + 1u, receiver, normal), weight);
  }
  return faded(light, receiver.depth);
}
