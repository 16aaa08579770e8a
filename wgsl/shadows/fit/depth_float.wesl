@group(1) @binding(0) var viewDepth: texture_2d<f32>;

fn depthBits(x: u32, y: u32) -> u32 {
  return bitcast<u32>(textureLoad(viewDepth, vec2u(x, y), 0).x);
}
