// Thirteen taps in a diamond. Where its centre and corners agree, the rest are skipped.
import package::engines::godot::cross::ring;
import package::engines::view::{modelView, tap};

// How near the five must come to all light or all shadow.
const AGREEMENT = 1e-6;

fn filtered(layer: u32, unit: vec3f, pixel: vec2f) -> f32 {
  let outer = tap(layer, unit.xy * modelView.mapSize, unit.z) + ring(layer, unit, vec2f(2.0, 0.0));
  if min(outer, 5.0 - outer) <= AGREEMENT {
    return outer / 5.0;
  }
  return (outer + ring(layer, unit, vec2f(1.0, 0.0)) + ring(layer, unit, vec2f(1.0))) / 13.0;
}
