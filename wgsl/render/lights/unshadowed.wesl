import package::render::surface::Surface;

fn visibilityAt(surface: Surface, pixel: vec2u) -> f32 {
  return f32(surface.facesSun);
}
