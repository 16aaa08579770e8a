// Light from the model of an engine.
import chosen::engine::sunLight;
import package::engines::view::{cascadeAt, modelView, Receiver};
import package::render::gbuffer::Surface;
import package::render::pixels::frame;
import package::render::shade::{Texel, texelOf};
import package::shadows::mask::receiver::isOrthographic;

fn lookUp(surface: Surface) -> f32 {
  // No engine lifts a point off its triangle.
  let position = surface.point.position - surface.point.lift;
  return sunLight(Receiver(
    modelView.lightFromWorld * position,
    modelView.lightFromWorld * surface.point.normal,
    dot(position, frame.view.forward),
    vec2f(surface.pixel) + 0.5,
    surface.back,
    isOrthographic(frame.view),
  ));
}

fn visibilityAt(surface: Surface) -> f32 {
  return select(f32(surface.unshadowed), lookUp(surface), surface.point.receives);
}

fn texelUnder(surface: Surface) -> Texel {
  let layer = cascadeAt(dot(surface.point.position, frame.view.forward));
  let own = modelView.layers[layer];
  return texelOf(surface, layer, modelView.lightFromWorld * surface.point.position - own.low, own.scale.xy * modelView.mapSize);
}
