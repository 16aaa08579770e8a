// A deferred renderer's shaders. They know nothing of shadows but the mask.

struct View {
  // For positions relative to the eye, which keep their precision far from the origin.
  clipFromWorld: mat4x4f,
  eye: vec3f,
  toSun: vec3f,
}

struct Material {
  color: vec4f,
  alphaCutoff: f32,
  doubleSided: f32,
}

@group(0) @binding(0) var<uniform> view: View;
@group(1) @binding(0) var<uniform> material: Material;
@group(1) @binding(1) var image: texture_2d<f32>;
@group(1) @binding(2) var imageSampler: sampler;

struct Vertex {
  @location(0) position: vec3f,
  @location(1) uv: vec2f,
  // The rows of the instance's matrix.
  @location(2) x: vec4f,
  @location(3) y: vec4f,
  @location(4) z: vec4f,
}

struct Fragment {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) uv: vec2f,
  @location(2) @interpolate(flat) mirrored: u32,
}

struct GBuffer {
  @location(0) color: vec4f,
  @location(1) normal: vec4f,
}

@vertex
fn placeVertex(vertex: Vertex) -> Fragment {
  let turn = mat3x3f(vertex.x.xyz, vertex.y.xyz, vertex.z.xyz);
  let position = vertex.position * turn + (vec3f(vertex.x.w, vertex.y.w, vertex.z.w) - view.eye);
  return Fragment(view.clipFromWorld * vec4f(position, 1.0), position, vertex.uv, u32(determinant(turn) < 0.0));
}

@fragment
fn fillGBuffer(fragment: Fragment, @builtin(front_facing) front: bool) -> GBuffer {
  let normal = normalize(cross(dpdy(fragment.position), dpdx(fragment.position)));
  let color = material.color * textureSample(image, imageSampler, fragment.uv);
  if color.a < material.alphaCutoff || (front == bool(fragment.mirrored) && material.doubleSided == 0.0) {
    discard;
  }
  return GBuffer(vec4f(color.rgb, 1.0), vec4f(normal, 0.0));
}

@group(0) @binding(1) var colors: texture_2d<f32>;
@group(0) @binding(2) var normals: texture_2d<f32>;
@group(0) @binding(3) var mask: texture_2d<f32>;
@group(0) @binding(4) var lit: texture_storage_2d<rgba8unorm, write>;

@compute @workgroup_size(8, 8)
fn light(@builtin(global_invocation_id) id: vec3u) {
  if all(id.xy < textureDimensions(lit)) {
    let sunlight = abs(dot(textureLoad(normals, id.xy, 0).xyz, view.toSun)) * textureLoad(mask, id.xy, 0).x;
    let color = textureLoad(colors, id.xy, 0).rgb * (0.25 + 0.75 * sunlight);
    textureStore(lit, id.xy, vec4f(pow(color, vec3f(1.0 / 2.2)), 1.0));
  }
}
