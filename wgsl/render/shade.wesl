// Blinn-Phong under a sun and a sky, in sRGB.
import constants::EMISSIVE;
import package::render::gbuffer::{Surface, UNLIT_SURFACE};
import package::render::pixels::{emission, frame};

const SUN_COLOR = vec3f(0.95, 0.88, 0.76);
const SKY_AMBIENT = vec3f(0.2, 0.25, 0.34);
const GROUND_AMBIENT = vec3f(0.17, 0.155, 0.14);
const ZENITH = vec3f(0.16, 0.36, 0.8);
const HORIZON = vec3f(0.66, 0.78, 0.9);
// Keeps the halfway vector finite when the eye looks straight at the sun.
const LEAST_SQUARE = 1e-9;
// `pow` is undefined at 0. To the sixth power or more, this is black.
const LEAST_ALIGNMENT = 1e-3;

fn srgbFromLinear(color: vec3f) -> vec3f {
  return select(1.055 * pow(color, vec3f(1.0 / 2.4)) - 0.055, 12.92 * color, color <= vec3f(0.0031308));
}

// The shadow dims the sun's diffuse and specular light, and leaves the sky's.
fn litColor(surface: Surface, visibility: f32) -> vec3f {
  let toEye = -normalize(surface.point.sight);
  let halfway = toEye + frame.view.toSun;
  let alignment = saturate(dot(surface.point.normal, halfway) * inverseSqrt(dot(halfway, halfway) + LEAST_SQUARE));
  let gloss = 1.0 - surface.roughness;
  let specular = (0.03 + 0.5 * gloss * gloss) * pow(max(alignment, LEAST_ALIGNMENT), 6.0 + 150.0 * gloss * gloss);
  let sunlight = SUN_COLOR * (saturate(dot(surface.point.normal, frame.view.toSun)) * visibility);
  let ambient = mix(GROUND_AMBIENT, SKY_AMBIENT, surface.point.normal.y * 0.5 + 0.5);
  let low = 1.0 - saturate(-toEye.y);
  let sky = mix(ZENITH, HORIZON, low * low * low * low);
  var color = select(surface.color * ambient + (surface.color + specular) * sunlight, surface.color, surface.point.kind == UNLIT_SURFACE);
  if EMISSIVE {
    color += textureLoad(emission, surface.pixel, 0).rgb;
  }
  return select(color, sky, surface.point.sky);
}

// For debug views: a tint that keeps the frame's shapes and shadows readable.
fn tinted(surface: Surface, visibility: f32, tint: vec3f) -> vec4f {
  let color = srgbFromLinear(litColor(surface, visibility));
  return vec4f(select(tint * (0.35 + 0.8 * dot(color, vec3f(0.3, 0.55, 0.15))), color, surface.point.sky), 1.0);
}

// The map texel that shades a pixel.
struct Texel {
  layer: u32,
  place: vec2f,
  log2Pixels: f32,
}

// `within` is the point in light space, from the map's corner. `perUnit` is the map's texels to a world unit.
fn texelOf(surface: Surface, layer: u32, within: vec3f, perUnit: vec2f) -> Texel {
  // A texel and a pixel are both projected on to the surface, and their areas compared.
  let tilts = abs(dot(surface.point.faceNormal, surface.point.sight) / dot(surface.point.faceNormal, frame.view.toSun));
  let texelsPerPixel = perUnit * surface.point.pixelSize;
  return Texel(layer, within.xy * perUnit, 0.5 * log2(tilts / (texelsPerPixel.x * texelsPerPixel.y)));
}
