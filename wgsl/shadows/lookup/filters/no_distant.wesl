// Without a distant map, every caster is in the cascades.
fn distantLight(light: vec3f) -> f32 {
  return 1.0;
}
