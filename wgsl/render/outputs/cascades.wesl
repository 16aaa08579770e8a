import chosen::light::texelUnder;
import package::render::gbuffer::Surface;
import package::render::shade::tinted;

// The lit frame, tinted by cascade in the Okabe-Ito colours.
fn outputOf(surface: Surface, visibility: f32) -> vec4f {
  var tints = array(
    vec3f(0.84, 0.37, 0.0),
    vec3f(0.0, 0.62, 0.45),
    vec3f(0.0, 0.45, 0.7),
    vec3f(0.94, 0.89, 0.26),
    vec3f(0.8, 0.47, 0.65),
    vec3f(0.34, 0.71, 0.91),
    vec3f(0.9, 0.62, 0.0),
    vec3f(0.6, 0.6, 0.6),
  );
  return tinted(surface, visibility, tints[texelUnder(surface).layer]);
}
