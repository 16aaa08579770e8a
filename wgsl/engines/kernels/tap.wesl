// A kernel gives the light at a place in a map. Some turn their taps by the pixel that they shade.
import package::engines::view::{modelView, tap};

fn filtered(layer: u32, unit: vec3f, pixel: vec2f) -> f32 {
  return tap(layer, unit.xy * modelView.mapSize, unit.z);
}
