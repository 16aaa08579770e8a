// Shades each pixel once.
import chosen::light::visibilityAt;
import chosen::output::outputOf;
import package::gpu::dispatch::BLOCK;
import package::render::pixels::{image, surfaceAt};

@compute @workgroup_size(BLOCK, BLOCK)
fn lightPixels(@builtin(global_invocation_id) id: vec3u) {
  let surface = surfaceAt(min(id.xy, textureDimensions(image) - 1u));
  let color = outputOf(surface, visibilityAt(surface));
  if all(surface.pixel == id.xy) {
    textureStore(image, id.xy, color);
  }
}
