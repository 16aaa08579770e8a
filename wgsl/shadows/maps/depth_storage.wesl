// Maps as the layers of a depth texture.
@group(1) @binding(2) var maps: texture_depth_2d_array;
@group(1) @binding(3) var mapSampler: sampler;

fn mapTexel(layer: u32, texel: vec2f, size: f32) -> f32 {
  return textureLoad(maps, vec2i(clamp(texel, vec2f(0.0), vec2f(size - 1.0))), layer, 0);
}

// The four depths that meet at a corner between texels: top left, top right, bottom left, bottom right.
fn mapQuad(layer: u32, corner: vec2f, size: f32) -> vec4f {
  return textureGather(maps, mapSampler, corner / size, layer).wzxy;
}
