// Fills the mask from the maps alone, under every filter but the exact one.
import package::gpu::dispatch::BLOCK;
import package::shadows::mask::mask::{mask, receiverAt, visibilityInMaps};

@compute @workgroup_size(BLOCK, BLOCK)
fn fillMask(@builtin(global_invocation_id) id: vec3u) {
  let size = textureDimensions(mask);
  let visibility = visibilityInMaps(receiverAt(min(id.xy, size - 1u)));
  if all(id.xy < size) {
    textureStore(mask, id.xy, vec4f(visibility));
  }
}
