import package::shadows::lookup::lookup::mapVisibility;

fn visibilityOf(position: vec3f, faceNormal: vec3f, bend: f32) -> f32 {
  return mapVisibility(position, faceNormal, bend);
}
