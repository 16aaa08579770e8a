// Fills one level of the silhouette depth grids from the level below.
import package::shadows::exact::silhouette_grid::{cellIndexOf, sideAt};

struct Level {
  level: u32,
  size: u32,
}

@group(0) @binding(0) var<uniform> filled: Level;
@group(0) @binding(1) var<storage, read_write> silhouettes: array<u32>;

const BLOCK = 8u;

@compute @workgroup_size(BLOCK, BLOCK)
fn fillLevel(@builtin(global_invocation_id) id: vec3u) {
  if all(id.xy < vec2u(sideAt(filled.level, filled.size))) {
    var nearest = 0u;
    for (var i = 0; i < 4; i++) {
      let below = 2 * vec2i(id.xy) + vec2i(i % 2, i / 2);
      nearest = max(nearest, silhouettes[cellIndexOf(id.z, filled.level - 1u, below, filled.size)]);
    }
    silhouettes[cellIndexOf(id.z, filled.level, vec2i(id.xy), filled.size)] = nearest;
  }
}
