// Light from the model of an engine.
import chosen::engine::sunLight;
import package::engines::view::{cascadeAt, modelView, Receiver};
import package::render::pixels::frame;
import package::render::shade::{Texel, texelOf};
import package::render::surface::{isOrthographic, Surface};

fn lookUp(surface: Surface) -> f32 {
  // No engine lifts a point off its triangle.
  let position = surface.position - surface.lift;
  return sunLight(Receiver(
    modelView.lightFromWorld * position,
    modelView.lightFromWorld * surface.normal,
    dot(position, frame.forward),
    vec2f(surface.pixel) + 0.5,
    surface.back,
    isOrthographic(frame),
  ));
}

fn visibilityAt(surface: Surface) -> f32 {
  return select(f32(surface.unshadowed), lookUp(surface), surface.receives);
}

fn texelUnder(surface: Surface) -> Texel {
  let layer = cascadeAt(dot(surface.position, frame.forward));
  let own = modelView.layers[layer];
  return texelOf(surface, layer, modelView.lightFromWorld * surface.position - own.low, own.scale.xy * modelView.mapSize);
}
