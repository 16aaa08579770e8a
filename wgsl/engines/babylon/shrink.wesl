// A vertex moves inward along its normal, by the sine of that normal's angle to the light.
import package::engines::caster_layer::casterLayer;

fn moved(position: vec3f, normal: vec3f) -> vec3f {
  let square = dot(normal, normal);
  return select(position, position - normal * (casterLayer.offset * length(normal.xy) / square), square > 0.0);
}
