// Five taps in a cross.
import package::engines::view::{modelView, tap};

// The sum of four taps: at `arm` from a point, and at its three quarter turns.
fn ring(layer: u32, unit: vec3f, arm: vec2f) -> f32 {
  let centre = unit.xy * modelView.mapSize;
  let turned = vec2f(-arm.y, arm.x);
  return tap(layer, centre + arm, unit.z) + tap(layer, centre - arm, unit.z) + tap(layer, centre + turned, unit.z) +
    tap(layer, centre - turned, unit.z);
}

fn filtered(layer: u32, unit: vec3f, pixel: vec2f) -> f32 {
  return (tap(layer, unit.xy * modelView.mapSize, unit.z) + ring(layer, unit, vec2f(1.0, 0.0))) / 5.0;
}
