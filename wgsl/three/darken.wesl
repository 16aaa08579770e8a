// Adds to the mask the shadows of the casters that are in three.js's plain maps, which each receiver has looked up.
import package::gpu::dispatch::BLOCK;

@group(0) @binding(0) var receivers: texture_2d<u32>;
@group(0) @binding(1) var mask: texture_storage_2d<r32float, read_write>;

@compute @workgroup_size(BLOCK, BLOCK)
fn darkenMask(@builtin(global_invocation_id) id: vec3u) {
  if all(id.xy < textureDimensions(mask)) {
    let bits = textureLoad(receivers, id.xy, 0);
    let light = select(bitcast<f32>(bits.w), 1.0, bits.x == 0u);
    textureStore(mask, id.xy, textureLoad(mask, id.xy) * light);
  }
}
