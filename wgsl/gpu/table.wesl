// A table is a large array of vec4u, kept in a texture.

// Entries in a row: the widest texture that every adapter allows.
const TABLE_WIDTH = 8192u;

fn entryOf(table: texture_2d<u32>, index: u32) -> vec4u {
  return textureLoad(table, vec2u(index % TABLE_WIDTH, index / TABLE_WIDTH), 0);
}

fn floatsOf(table: texture_2d<u32>, index: u32) -> vec4f {
  return bitcast<vec4f>(entryOf(table, index));
}
