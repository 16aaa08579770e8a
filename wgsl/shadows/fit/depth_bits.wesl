import chosen::image::{Table, texelAt};

@group(1) @binding(0) var viewDepth: Table;

fn depthBits(x: u32, y: u32) -> u32 {
  return texelAt(viewDepth, vec2u(x, y)).x;
}
