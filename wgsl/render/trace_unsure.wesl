// Finishes the listed pixels, a ray each.
import chosen::output::outputOf;
import package::gpu::dispatch::DISPATCH_ROW;
import package::render::count_unsure::RAY_LANES;
import package::render::pixels::surfaceAt;
import package::shadows::exact::ray::rayVisibility;

struct Unsure {
  count: u32,
  pixels: array<u32>,
}

@group(0) @binding(3) var<storage, read> unsure: Unsure;
@group(0) @binding(4) var image: texture_storage_2d<rgba8unorm, write>;

@compute @workgroup_size(RAY_LANES)
fn traceUnsure(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * RAY_LANES + lane;
  if index < unsure.count {
    let pixel = vec2u(unsure.pixels[index] & 0xffffu, unsure.pixels[index] >> 16u);
    let surface = surfaceAt(pixel);
    textureStore(image, pixel, outputOf(surface, rayVisibility(surface.position, surface.faceNormal)));
  }
}
