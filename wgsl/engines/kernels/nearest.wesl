import package::engines::view::{modelView, tap};

fn filtered(layer: u32, unit: vec3f, pixel: vec2f) -> f32 {
  return tap(layer, floor(unit.xy * modelView.mapSize) + 0.5, unit.z);
}
