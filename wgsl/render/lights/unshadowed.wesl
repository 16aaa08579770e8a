import package::render::gbuffer::Surface;

fn visibilityAt(surface: Surface) -> f32 {
  return f32(surface.point.receives | surface.unshadowed);
}
