@group(1) @binding(0) var viewDepth: texture_2d<u32>;

fn depthBits(x: u32, y: u32) -> u32 {
  return textureLoad(viewDepth, vec2u(x, y), 0).x;
}
