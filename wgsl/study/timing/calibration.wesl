// A fixed piece of work to measure the machine by: many small triangles, then arithmetic over a whole target. It
// shares nothing with the renderer, and must not change, or times stop being comparable between versions.

@vertex
fn vertexMain(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
  let triangle = f32(vertex / 3u);
  let place = fract(triangle * vec3f(0.7548777, 0.5698403, 0.618034));
  let corner = vec2f(f32((vertex % 3u) & 1u), f32((vertex % 3u) >> 1u));
  return vec4f(place.xy * 2.0 - 1.0 + corner * 0.04, place.z, 1.0);
}

@vertex
fn coverVertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
  return vec4f(f32(vertex & 1u) * 4.0 - 1.0, f32(vertex & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

@fragment
fn fragmentMain(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return fract(position * 0.01);
}

@fragment
fn coverFragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
  var value = position.xyx * 0.003 + vec3f(0.1, 0.2, 0.3);
  for (var i = 0; i < 16; i++) {
    value = normalize(fract(value.yzx * 3.7 + value) + 0.1);
  }
  return vec4f(value, 1.0);
}
