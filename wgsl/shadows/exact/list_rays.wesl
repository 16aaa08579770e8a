// Writes the pixels that the maps classify as lit or shadowed to the mask, and lists the rest for rays. A block's
// pixels are listed together, so their rays are traced together.
import package::gpu::dispatch::BLOCK;
import package::shadows::exact::ray_list::GrowingRayList;
import package::shadows::lookup::probe::NEEDS_RAY;
import package::shadows::mask::mask::{mask, receiverAt, visibilityInMaps};

@group(0) @binding(2) var<storage, read_write> rayList: GrowingRayList;

@compute @workgroup_size(BLOCK, BLOCK)
fn listRays(@builtin(global_invocation_id) id: vec3u) {
  let size = textureDimensions(mask);
  let visibility = visibilityInMaps(receiverAt(min(id.xy, size - 1u)));
  if all(id.xy < size) {
    textureStore(mask, id.xy, vec4f(visibility));
    if visibility == NEEDS_RAY {
      rayList.pixels[atomicAdd(&rayList.count, 1u)] = id.x | (id.y << 16u);
    }
  }
}
