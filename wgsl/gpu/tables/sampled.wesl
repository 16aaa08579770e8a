// Reads a table as an ordinary texture.
import package::gpu::table::placeOf;

alias Table = texture_2d<u32>;

fn texelAt(table: Table, place: vec2u) -> vec4u {
  return textureLoad(table, place, 0);
}

fn entryOf(table: Table, index: u32) -> vec4u {
  return texelAt(table, placeOf(index));
}

fn floatsOf(table: Table, index: u32) -> vec4f {
  return bitcast<vec4f>(entryOf(table, index));
}
