import package::engines::godot::splits::lightAlong;
import package::engines::view::Receiver;

// The offset is worked out at each vertex, before a back face's normal is turned round. It shrinks as that normal
// points away from the sun.
fn sunLight(receiver: Receiver) -> f32 {
  let normal = select(receiver.normal, -receiver.normal, receiver.back);
  return lightAlong(normal * (1.0 - max(normal.z, 0.0)), receiver);
}
