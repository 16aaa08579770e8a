import package::render::surface::Surface;

fn visibilityAt(surface: Surface) -> f32 {
  return f32(surface.receives | surface.unshadowed);
}
