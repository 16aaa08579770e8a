// Lines of a constant width on screen, which are faint where a surface hides them. Each is a strip of two triangles.
import package::render::pixels::{frame, surfaces};

const HIDDEN_ALPHA = 0.3;
// In pixels. It keeps a line that points at the eye from having no direction.
const NUDGE = vec2f(1e-3, 0.0);

struct Corner {
  @builtin(position) position: vec4f,
  @location(0) depth: f32,
  @location(1) @interpolate(flat) color: vec3f,
}

// The ends are relative to the eye, and in front of it. `width` is in shares of the image's width and height.
@vertex
fn vertexMain(
  @builtin(vertex_index) vertex: u32,
  @location(0) start: vec3f,
  @location(1) end: vec3f,
  @location(2) color: vec3f,
  @location(3) width: vec2f,
) -> Corner {
  let a = frame.clipFromWorld * vec4f(start, 1.0);
  let b = frame.clipFromWorld * vec4f(end, 1.0);
  let along = normalize((b.xy / b.w - a.xy / a.w) / width + NUDGE);
  let across = vec2f(-along.y, along.x) * width * (f32(vertex & 1u) * 2.0 - 1.0);
  let clip = select(a, b, vertex > 1u);
  // Halfway between the planes, it is clipped by neither.
  let position = vec4f(clip.xy + across * clip.w, 0.5 * clip.w, clip.w);
  return Corner(position, dot(select(start, end, vertex > 1u), frame.view.forward), color);
}

@fragment
fn fragmentMain(corner: Corner) -> @location(0) vec4f {
  let seen = abs(bitcast<f32>(textureLoad(surfaces, vec2u(corner.position.xy)).x));
  return vec4f(corner.color, select(1.0, HIDDEN_ALPHA, (seen > 0.0) & (seen < corner.depth)));
}
