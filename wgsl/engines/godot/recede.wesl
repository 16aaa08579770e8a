// A vertex moves straight away from the map's camera, by less the farther off it is.
import package::engines::caster_layer::casterLayer;

fn moved(position: vec3f, normal: vec3f) -> vec3f {
  return position * (1.0 + casterLayer.offset / dot(position, position));
}
