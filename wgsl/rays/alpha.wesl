// The alpha test of cut-out materials, at the texture's full resolution.
//
// A material's entry holds: its first corner word; width | height << 16; wrap u | wrap v << 2 | nearest << 4; the
// cutoff. A corner word holds the alphas of the four texels that meet there.
import chosen::table::{entryOf, Table};

const WRAP_REPEAT = 0u;
const WRAP_MIRROR = 1u;
const WRAP_CLAMP = 2u;

// `surface` is u, v, the alpha that multiplies the texture's, and the material's entry.
fn isPresent(masks: Table, surface: vec4f) -> bool {
  let material = entryOf(masks, u32(surface.w + 0.5));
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
  let weights = select(fract(position), step(vec2f(0.5), fract(position)), (material.z & 16u) != 0u);
  let columns = mix(alphas.xy, alphas.zw, weights.y);
  return mix(columns.x, columns.y, weights.x) * surface.z >= bitcast<f32>(material.w);
}
