// Reads a table as a storage texture, which llvmpipe does in a third of the time. A shader may have only four of those,
// so an embedder's is given none.
import package::gpu::table::placeOf;

alias Table = texture_storage_2d<rgba32uint, read>;

fn texelAt(table: Table, place: vec2u) -> vec4u {
  return textureLoad(table, place);
}

fn entryOf(table: Table, index: u32) -> vec4u {
  return texelAt(table, placeOf(index));
}

fn floatsOf(table: Table, index: u32) -> vec4f {
  return bitcast<vec4f>(entryOf(table, index));
}
