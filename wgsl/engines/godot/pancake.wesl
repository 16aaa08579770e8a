// A vertex before the map's front is moved on to it, which bends a long triangle that crosses the front.
import package::engines::caster_layer::casterLayer;

// As a share of the map's depth.
const FRONT = 1e-4;

fn moved(position: vec3f, normal: vec3f) -> vec3f {
  return vec3f(position.xy, max(position.z, FRONT * casterLayer.size.z));
}
