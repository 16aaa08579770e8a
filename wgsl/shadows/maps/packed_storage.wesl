// Maps as the channels of one colour texture.
@group(1) @binding(2) var maps: texture_2d<f32>;

fn mapTexel(layer: u32, texel: vec2f, size: f32) -> f32 {
  let channels = textureLoad(maps, vec2i(clamp(texel, vec2f(0.0), vec2f(size - 1.0))), 0);
  return dot(channels, vec4f(vec4u(layer) == vec4u(0u, 1u, 2u, 3u)));
}

// The four depths that meet at a corner between texels. A gather cannot choose its channel at run time.
fn mapQuad(layer: u32, corner: vec2f, size: f32) -> vec4f {
  return vec4f(
    mapTexel(layer, corner + vec2f(-0.5, -0.5), size),
    mapTexel(layer, corner + vec2f(0.5, -0.5), size),
    mapTexel(layer, corner + vec2f(-0.5, 0.5), size),
    mapTexel(layer, corner + vec2f(0.5, 0.5), size),
  );
}
