// One of three.js's maps. Whatever lies beside it or behind it is lit.
import chosen::kernel::filtered;
import constants::WEBGL;
import package::engines::view::{Receiver, unitOf};

fn lightIn(layer: u32, receiver: Receiver) -> f32 {
  let unit = unitOf(layer, receiver.position, select(receiver.normal, -receiver.normal, WEBGL & receiver.back));
  return select(1.0, filtered(layer, unit, receiver.pixel), all(unit.xy >= vec2f(0.0)) & all(unit <= vec3f(1.0)));
}
