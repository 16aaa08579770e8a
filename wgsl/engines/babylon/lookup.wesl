import chosen::kernel::filtered;
import package::engines::view::{cascadeAt, modelView, ramp, Receiver, smoothRamp};

fn lightIn(layer: u32, receiver: Receiver) -> f32 {
  let own = modelView.layers[layer];
  let unit = (receiver.position - own.low) * own.scale;
  // The engine's bias pushes casters back, so it comes after the receiver's depth is clamped. What it pushes out of the
  // map is no nearer than an empty texel.
  let depth = clamp(unit.z, own.front, 1.0) - own.sunOffset * own.scale.z;
  let light = filtered(layer, vec3f(unit.xy, min(depth, 1.0)), receiver.pixel);
  let clip = 2.0 * unit.xy - 1.0;
  let edge = smoothRamp(1.0 - modelView.edgeFade, 1.0, dot(clip, clip));
  return mix(light, 1.0, select(0.0, edge, modelView.edgeFade > 0.0));
}

fn sunLight(receiver: Receiver) -> f32 {
  let layer = cascadeAt(receiver.depth);
  var light = lightIn(layer, receiver);
  let weight = ramp(modelView.layers[layer].blendStart, modelView.layers[layer].end, receiver.depth);
  if (layer < modelView.last) & (weight > 0.0) {
    light = mix(light, lightIn(layer + 1u, receiver), weight);
  }
  return select(1.0, light, receiver.depth <= modelView.range.y);
}
