// Shades the pixels that the maps decide, and lists the rest for the bins and the rays to finish.
import chosen::light::visibilityAt;
import chosen::output::outputOf;
import package::render::pixels::{image, surfaceAt};
import package::render::rays::unsure::OpenUnsure;
import package::shadows::lookup::probe::UNSURE;

@group(0) @binding(4) var<storage, read_write> unsure: OpenUnsure;

// The side of a workgroup's block of pixels. A block is listed in one piece, so that few invocations wait on the count,
// and rays that are traced together start near each other.
const BLOCK = 8u;

var<workgroup> blockCount: atomic<u32>;
var<workgroup> blockStart: u32;

@compute @workgroup_size(BLOCK, BLOCK)
fn listUnsure(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let size = textureDimensions(image);
  let surface = surfaceAt(min(id.xy, size - 1u));
  let visibility = visibilityAt(surface);
  let inside = all(id.xy < size);
  let listed = inside & (visibility == UNSURE);
  let color = outputOf(surface, visibility);
  var place = 0u;
  if listed {
    place = atomicAdd(&blockCount, 1u);
  } else if inside {
    textureStore(image, id.xy, color);
  }
  workgroupBarrier();
  if lane == 0u {
    blockStart = atomicAdd(&unsure.count, atomicLoad(&blockCount));
  }
  workgroupBarrier();
  if listed {
    unsure.pixels[blockStart + place] = id.x | (id.y << 16u);
  }
}
