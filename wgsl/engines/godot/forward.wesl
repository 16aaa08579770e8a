import package::engines::godot::splits::lightAlong;
import package::engines::view::Receiver;

// The normal offset loses its part along the light.
fn sunLight(receiver: Receiver) -> f32 {
  return lightAlong(vec3f(receiver.normal.xy, 0.0), receiver);
}
