// Packs a caller's depth and normals into receivers.
import constants::{FACE_NORMALS, HARDWARE_DEPTH, SMOOTH_NORMALS};
import package::gpu::dispatch::BLOCK;
import package::shadows::lookup::view::shadowView;
import package::shadows::mask::receiver::{isHollow, isOrthographic, packReceiver, Shading, sightThrough};

struct Inputs {
  // A hardware depth at view depth z is x · u + y · v + z + w · (1 / z in perspective, or z), where u and v run from -1
  // to 1 across the image. The first two are zero unless the near plane is oblique.
  depthRow: vec4f,
  // What a depth is where nothing was drawn.
  cleared: f32,
  // A depth d may be rounded by x + y · d. The signs lead toward the eye.
  rounding: vec2f,
  // A normal is stored · x + y. The last two are for the smooth ones.
  decoding: vec4f,
}

@group(0) @binding(0) var<uniform> inputs: Inputs;
@group(0) @binding(1) var depths: texture_2d<f32>;
@group(0) @binding(2) var faceNormals: texture_2d<f32>;
@group(0) @binding(3) var smoothNormals: texture_2d<f32>;
@group(0) @binding(4) var receivers: texture_storage_2d<rgba32uint, write>;

// The view depth at a pixel, or 0 for sky. A point that was rounded is moved toward the eye, so that it cannot lie
// under its own surface.
fn depthAt(pixel: vec2i) -> f32 {
  let stored = textureLoad(depths, pixel, 0).x;
  if !HARDWARE_DEPTH {
    return max(stored, 0.0);
  }
  let place = (2.0 * (vec2f(pixel) + 0.5) / vec2f(textureDimensions(receivers)) - 1.0) * vec2f(1.0, -1.0);
  let row = inputs.depthRow;
  let term = stored - row.z - dot(row.xy, place) + dot(inputs.rounding, vec2f(1.0, stored));
  return select(max(select(row.w / term, term / row.w, isOrthographic(shadowView.view)), 0.0), 0.0, stored == inputs.cleared);
}

fn positionAt(pixel: vec2i) -> vec3f {
  return sightThrough(shadowView.view, pixel) * vec2f(1.0, depthAt(pixel));
}

// How far a pixel's depth is from the line through the next two along `step`. On a plane, the depth is linear across
// the image in an orthographic view, and its reciprocal is in perspective.
fn misfitAlong(pixel: vec2i, step: vec2i) -> f32 {
  let last = vec2i(textureDimensions(depths)) - 1;
  let end = clamp(pixel + 2 * step, vec2i(0), last);
  let run = vec3f(depthAt(pixel), depthAt(clamp(pixel + step, vec2i(0), last)), depthAt(end));
  let linear = select(1.0 / max(run, vec3f(1e-30)), run, isOrthographic(shadowView.view));
  return select(3e38, abs(linear.x - 2.0 * linear.y + linear.z), all(end == pixel + 2 * step) & (run.y > 0.0));
}

// Of the two neighbours along an axis, the one that is likelier to lie on the pixel's own triangle.
fn neighbourAlong(pixel: vec2i, axis: vec2i) -> vec2i {
  let step = select(-axis, axis, misfitAlong(pixel, axis) <= misfitAlong(pixel, -axis));
  return clamp(pixel + step, vec2i(0), vec2i(textureDimensions(depths)) - 1);
}

fn smoothNormalAt(pixel: vec2i) -> vec3f {
  return textureLoad(smoothNormals, pixel, 0).xyz * inputs.decoding.z + inputs.decoding.w;
}

@compute @workgroup_size(BLOCK, BLOCK)
fn packReceivers(@builtin(global_invocation_id) id: vec3u) {
  let pixel = vec2i(min(id.xy, textureDimensions(receivers) - 1u));
  let depth = depthAt(pixel);
  var beside = vec4i();
  var steps = mat2x3f();
  if SMOOTH_NORMALS || !FACE_NORMALS {
    beside = vec4i(neighbourAlong(pixel, vec2i(1, 0)), neighbourAlong(pixel, vec2i(0, 1)));
    let position = positionAt(pixel);
    steps = mat2x3f(positionAt(beside.xy) - position, positionAt(beside.zw) - position);
  }
  var across = cross(steps[0], steps[1]);
  if FACE_NORMALS {
    across = textureLoad(faceNormals, pixel, 0).xyz * inputs.decoding.x + inputs.decoding.y;
  }
  let size = dot(abs(across), vec3f(1.0));
  let faceNormal = normalize(across / select(size, -size, dot(across, sightThrough(shadowView.view, pixel)[1]) > 0.0));
  var shading = Shading(false, faceNormal, 0.0, false);
  if SMOOTH_NORMALS {
    let normal = smoothNormalAt(pixel);
    let turns = mat2x3f(smoothNormalAt(beside.xy) - normal, smoothNormalAt(beside.zw) - normal);
    // Only a float format has room for a lift.
    let lift = select(0.0, textureLoad(smoothNormals, pixel, 0).w, inputs.decoding.w == 0.0);
    shading = Shading(true, normal, lift, isHollow(steps, turns));
  }
  let packed = packReceiver(shadowView.view, depth, faceNormal, shading, true);
  if all(vec2u(pixel) == id.xy) {
    textureStore(receivers, pixel, select(vec4u(), vec4u(packed, 0u), (depth > 0.0) & (size > 0.0)));
  }
}
