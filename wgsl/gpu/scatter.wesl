// Writes entries to scattered places in a table.
import package::gpu::table::placeOf;

const SCATTER_LANES = 64u;

struct Places {
  count: u32,
  list: array<u32>,
}

@group(0) @binding(0) var<storage, read> places: Places;
@group(0) @binding(1) var<storage, read> entries: array<vec4u>;
@group(0) @binding(2) var table: texture_storage_2d<rgba32uint, write>;

@compute @workgroup_size(SCATTER_LANES)
fn scatter(@builtin(global_invocation_id) id: vec3u) {
  if id.x < places.count {
    textureStore(table, placeOf(places.list[id.x]), entries[id.x]);
  }
}
