import chosen::kernel::filtered;
import package::engines::view::{cascadeAt, faded, modelView, Receiver, smoothRamp};

// The usual hash of a pixel by a sine. Its values differ from one adapter to the next, as they do in the engine.
fn dither(pixel: vec2f) -> f32 {
  return fract(43758.5453 * sin(dot(pixel, vec2f(12.9898, 78.233))));
}

fn sunLight(receiver: Receiver) -> f32 {
  // The engine takes the depth from the clip-space w, which is 1 everywhere in an orthographic view.
  let depth = select(receiver.depth, 1.0, receiver.orthographic);
  let nearest = cascadeAt(depth);
  let chance = smoothRamp(modelView.layers[nearest].blendStart, modelView.layers[nearest].end, depth);
  let layer = min(nearest + u32(dither(receiver.pixel) < chance), modelView.last);
  let own = modelView.layers[layer];
  let unit = (receiver.position + receiver.normal * own.normalOffset - own.low) * own.scale;
  return faded(filtered(layer, vec3f(unit.xy, saturate(unit.z) - own.sunOffset * own.scale.z), receiver.pixel), depth);
}
