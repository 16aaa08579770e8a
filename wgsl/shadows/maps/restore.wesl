// Puts the still casters' depths back into a map. The instance says which.
import package::gpu::screen::Screen;

@group(0) @binding(0) var stillDepths: texture_depth_2d_array;

@fragment
fn fragmentMain(screen: Screen) -> @builtin(frag_depth) f32 {
  return textureLoad(stillDepths, vec2u(screen.position.xy), screen.instance, 0);
}
