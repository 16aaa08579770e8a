// The alpha test of cut-out materials, at the texture's full resolution.
//
// A material's entry holds: its first corner word; width | height << 16; wrap u | wrap v << 2 | nearest << 4; the
// cutoff. A corner word holds the alphas of the four texels that meet there.
import chosen::table::{entryOf, Table};

const WRAP_REPEAT = 0u;
const WRAP_MIRROR = 1u;
const WRAP_CLAMP = 2u;
// A material's entry is its number times this, so that the number is small enough to survive interpolation.
const MATERIAL_STRIDE = 16u;

// The four texels round a point, and where it lies between them.
struct AlphaQuad {
  alphas: vec4f,
  shares: vec2f,
  // The texture's, in texels.
  size: vec2f,
  nearest: bool,
  cutoff: f32,
}

fn alphaMaterialOf(masks: Table, number: f32) -> vec4u {
  return entryOf(masks, MATERIAL_STRIDE * u32(number + 0.5));
}

// `surface` is u, v, and the alpha that multiplies the texture's.
fn alphaQuadIn(masks: Table, material: vec4u, surface: vec3f) -> AlphaQuad {
  let size = vec2u(material.y & 0xffffu, material.y >> 16u);
  let wrap = vec2u(material.z, material.z >> 2u) & vec2u(3u);
  let mirrored = 1.0 - abs(fract(surface.xy * 0.5) * 2.0 - 1.0);
  let uv = select(select(fract(surface.xy), mirrored, wrap == vec2u(WRAP_MIRROR)), saturate(surface.xy), wrap == vec2u(WRAP_CLAMP));
  let position = uv * vec2f(size) + 0.5;
  let corner = vec2u(position);
  let word = material.x + corner.y * (size.x + 1u) + corner.x;
  let four = entryOf(masks, word >> 2u);
  let pair = select(four.xy, four.zw, (word & 2u) != 0u);
  let alphas = unpack4x8unorm(select(pair.x, pair.y, (word & 1u) != 0u));
  return AlphaQuad(alphas, fract(position), vec2f(size), (material.z & 16u) != 0u, bitcast<f32>(material.w));
}

fn weightsOf(quad: AlphaQuad, shares: vec2f) -> vec2f {
  return select(shares, step(vec2f(0.5), shares), quad.nearest);
}

fn alphaOf(quad: AlphaQuad) -> f32 {
  let weights = weightsOf(quad, quad.shares);
  let columns = mix(quad.alphas.xy, quad.alphas.zw, weights.y);
  return mix(columns.x, columns.y, weights.x);
}

fn isPresentIn(masks: Table, material: vec4u, surface: vec3f) -> bool {
  let quad = alphaQuadIn(masks, material, surface);
  return alphaOf(quad) * surface.z >= quad.cutoff;
}

// The last part of `surface` is the material's number.
fn isPresent(masks: Table, surface: vec4f) -> bool {
  return isPresentIn(masks, alphaMaterialOf(masks, surface.w), surface.xyz);
}
