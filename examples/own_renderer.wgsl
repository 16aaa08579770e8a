// A forward renderer's shader. `sunVisibility` comes from the shadow pass.

struct View {
  clipFromWorld: mat4x4f,
  eye: vec4f,
}

@group(0) @binding(0) var<uniform> view: View;

struct Fragment {
  @builtin(position) @invariant clip: vec4f,
  @location(0) fromEye: vec3f,
  @location(1) depth: f32,
}

@vertex
fn vertexMain(@location(0) position: vec3f) -> Fragment {
  let clip = view.clipFromWorld * vec4f(position, 1.0);
  return Fragment(clip, position - view.eye.xyz, clip.w);
}

@fragment
fn viewDepth(fragment: Fragment) -> @location(0) vec4f {
  return vec4f(fragment.depth);
}

@fragment
fn light(fragment: Fragment) -> @location(0) vec4f {
  let across = normalize(cross(dpdy(fragment.fromEye), dpdx(fragment.fromEye)));
  // At a plane's horizon the derivatives turn over.
  let faceNormal = faceForward(across, fragment.fromEye, across);
  return vec4f(vec3f(sunVisibility(fragment.fromEye, faceNormal)), 1.0);
}
