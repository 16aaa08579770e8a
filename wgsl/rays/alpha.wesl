// The alpha test of cut-out materials, at the texture's full resolution.
//
// A material's entry holds: its first corner word; width | height << 16; wrap u | wrap v << 2 | nearest << 4 | the
// first entry of its distance field << 5; the cutoff. A corner word holds the alphas of the four texels that meet there.
// The distance field has a byte for each corner, and exists only for beams. See `alpha_distances.ts`.
import chosen::table::{entryOf, Table};

const WRAP_REPEAT = 0u;
const WRAP_MIRROR = 1u;
const WRAP_CLAMP = 2u;
// A material's entry is its number times this, so that the number is small enough to survive interpolation.
const MATERIAL_STRIDE = 16u;
const DISTANCES_SHIFT = 5u;
// The bit of a distance that says which side of the outline it is on.
const PRESENT = 128u;
// A chamfer distance is at most √5 times the true one.
const TEXELS_PER_STEP = 0.447;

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

fn alphaSizeOf(material: vec4u) -> vec2i {
  return vec2i(vec2u(material.y & 0xffffu, material.y >> 16u));
}

// Where a point lies among the corners. Each corner's cell is a unit square.
fn cornerPositionOf(material: vec4u, uv: vec2f) -> vec2f {
  let wrap = vec2u(material.z, material.z >> 2u) & vec2u(3u);
  let mirrored = 1.0 - abs(fract(uv * 0.5) * 2.0 - 1.0);
  let wrapped = select(select(fract(uv), mirrored, wrap == vec2u(WRAP_MIRROR)), saturate(uv), wrap == vec2u(WRAP_CLAMP));
  return wrapped * vec2f(alphaSizeOf(material)) + 0.5;
}

fn cornerAt(material: vec4u, position: vec2f) -> u32 {
  return u32(i32(position.y) * (alphaSizeOf(material).x + 1) + i32(position.x));
}

fn wordAt(masks: Table, word: u32) -> u32 {
  let four = entryOf(masks, word >> 2u);
  let pair = select(four.xy, four.zw, (word & 2u) != 0u);
  return select(pair.x, pair.y, (word & 1u) != 0u);
}

// `surface` is u, v, and the alpha that multiplies the texture's.
fn alphaQuadIn(masks: Table, material: vec4u, surface: vec3f) -> AlphaQuad {
  let position = cornerPositionOf(material, surface.xy);
  let alphas = unpack4x8unorm(wordAt(masks, material.x + cornerAt(material, position)));
  return AlphaQuad(alphas, fract(position), vec2f(alphaSizeOf(material)), (material.z & 16u) != 0u, bitcast<f32>(material.w));
}

// Whether the texture alone is present at a point, and within how many texels of the point that surely stays so.
struct Surroundings {
  present: bool,
  radius: f32,
}

fn surroundingsIn(masks: Table, material: vec4u, uv: vec2f) -> Surroundings {
  let corner = cornerAt(material, cornerPositionOf(material, uv));
  let byte = wordAt(masks, 4u * (material.z >> DISTANCES_SHIFT) + corner / 4u) >> (8u * (corner % 4u));
  return Surroundings((byte & PRESENT) != 0u, f32(i32(byte % PRESENT)) * TEXELS_PER_STEP);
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
