// A table is a large array of vec4u, kept in a texture. The modules in `tables/` read one.

// Entries in a row: the widest texture that every adapter allows.
const TABLE_WIDTH = 8192u;

fn placeOf(index: u32) -> vec2u {
  return vec2u(index % TABLE_WIDTH, index / TABLE_WIDTH);
}
