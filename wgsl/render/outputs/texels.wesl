import chosen::light::texelUnder;
import package::render::gbuffer::Surface;
import package::render::shade::tinted;

// The lit frame with each texel as a square of a chequerboard. White is one pixel a texel; orange is coarser, fully
// so at eight pixels; blue is finer, fully so at an eighth.
fn outputOf(surface: Surface, visibility: f32) -> vec4f {
  let texel = texelUnder(surface);
  let extreme = select(vec3f(0.0, 0.45, 0.7), vec3f(0.9, 0.4, 0.0), texel.log2Pixels > 0.0);
  let odd = ((u32(texel.place.x) + u32(texel.place.y)) & 1u) == 1u;
  let chequer = 1.0 - 0.25 * f32(odd) * saturate(texel.log2Pixels);
  let tint = mix(vec3f(1.0), extreme, saturate(abs(texel.log2Pixels) / 3.0)) * chequer;
  return tinted(surface, visibility, select(vec3f(0.4), tint, surface.point.receives));
}
