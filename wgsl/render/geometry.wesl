// Draws meshes into the G-buffer. Each instance brings the three rows of its worldFromObject.
import constants::{CUT_OUT, EMISSIVE_TEXTURE, GRID, NORMALS, RECEIVES, TEXTURED, UNLIT, VERTEX_COLORS};
import package::gpu::slots::recordIn;
import package::render::gbuffer::{Frame, NON_RECEIVER, packColor, UNLIT_SURFACE};
import package::shadows::mask::rasterised::{depthOnPlane, faceNormalAt, terminatorLift, withLiftTerm};
import package::shadows::mask::receiver::{isHollow, KIND_SHIFT, packReceiver, Shading};

struct Material {
  color: vec4f,
  emissive: vec3f,
  roughness: f32,
  alphaCutoff: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(1) @binding(0) var<uniform> material: Material;
@group(1) @binding(1) var colorTexture: texture_2d<f32>;
@group(1) @binding(2) var colorSampler: sampler;
@group(1) @binding(3) var emissiveTexture: texture_2d<f32>;
@group(1) @binding(4) var emissiveSampler: sampler;
@group(2) @binding(0) var<storage, read> slots: array<mat3x4f>;

// An attribute that a mesh lacks reads the position's bytes, and the constants keep it from being used.
struct Vertex {
  @location(0) position: vec3f,
  @location(1) x: vec4f,
  @location(2) y: vec4f,
  @location(3) z: vec4f,
  @location(4) normal: vec3f,
  @location(5) uv: vec2f,
  @location(6) color: vec4f,
}

struct Fragment {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  // w is for `terminatorLift`.
  @location(1) normal: vec4f,
  @location(2) uv: vec2f,
  @location(3) color: vec4f,
}

// Near the smallest normal float: it keeps a normal of no length from becoming NaN.
const LEAST_SQUARE = 1e-36;
// In grid cells. A pixel smaller than this is lost in the rounding of its texture coordinates.
const LEAST_FOOTPRINT = 1e-4;

fn fragmentOf(vertex: Vertex) -> Fragment {
  var out: Fragment;
  out.position = vec4f(vertex.position, 1.0) * mat3x4f(vertex.x, vertex.y, vertex.z);
  out.clip = frame.clipFromWorld * vec4f(out.position, 1.0);
  if NORMALS {
    // Cofactors carry normals through uneven scales; the determinant's sign undoes a mirror.
    let cofactors = mat3x3f(
      cross(vertex.y.xyz, vertex.z.xyz),
      cross(vertex.z.xyz, vertex.x.xyz),
      cross(vertex.x.xyz, vertex.y.xyz),
    );
    let normal = vertex.normal * cofactors;
    let mirror = select(1.0, -1.0, dot(vertex.x.xyz, cofactors[0]) < 0.0);
    let unit = normal * (mirror * inverseSqrt(max(dot(normal, normal), LEAST_SQUARE)));
    out.normal = withLiftTerm(unit, out.position, frame.view.toSun);
  }
  if TEXTURED || GRID || EMISSIVE_TEXTURE {
    out.uv = vertex.uv;
  }
  if VERTEX_COLORS {
    out.color = vertex.color;
  }
  return out;
}

@vertex
fn vertexMain(vertex: Vertex) -> Fragment {
  return fragmentOf(vertex);
}

@vertex
fn slottedVertex(
  @location(0) position: vec3f,
  @location(4) normal: vec3f,
  @location(5) uv: vec2f,
  @location(6) color: vec4f,
  @location(7) slot: f32,
) -> Fragment {
  let rows = slots[recordIn(slot, 0u)];
  return fragmentOf(Vertex(position, rows[0], rows[1], rows[2], normal, uv, color));
}

// How much of a pixel grid lines cover: a box filter over the pixel, so that far lines fade rather than flicker.
fn gridCoverage(uv: vec2f, width: f32) -> f32 {
  let footprint = max(fwidth(uv), vec2f(LEAST_FOOTPRINT));
  let a = fract(uv) + width / 2.0 + footprint / 2.0;
  let b = a - footprint;
  let lines = ((floor(a) - floor(b)) * width + min(fract(a), vec2f(width)) - min(fract(b), vec2f(width))) / footprint;
  return 1.0 - (1.0 - lines.x) * (1.0 - lines.y);
}

fn surfaceOf(fragment: Fragment, front: bool) -> vec4u {
  let faceNormal = faceNormalAt(frame.view, fragment.position);
  var normal = select(-fragment.normal.xyz, fragment.normal.xyz, front);
  let hollow = NORMALS & isHollow(mat2x3f(dpdx(fragment.position), dpdy(fragment.position)), mat2x3f(dpdx(normal), dpdy(normal)));
  var color = material.color;
  if VERTEX_COLORS {
    color *= fragment.color;
  }
  if TEXTURED {
    color = vec4f(color.rgb * textureSample(colorTexture, colorSampler, fragment.uv).rgb, color.a);
  }
  if GRID {
    color = vec4f(color.rgb * (1.0 - 0.35 * gridCoverage(fragment.uv, 0.03)), color.a);
  }
  if CUT_OUT {
    // Holes are cut at full resolution, as the sun sees them. Mipmaps would thin distant leaves away.
    if color.a * textureSampleLevel(colorTexture, colorSampler, fragment.uv, 0.0).a < material.alphaCutoff {
      discard;
    }
  }
  if !NORMALS {
    normal = faceNormal / (abs(faceNormal.x) + abs(faceNormal.y) + abs(faceNormal.z));
  }
  let shading = Shading(NORMALS, normal, terminatorLift(frame.view, fragment.normal, fragment.position, front), hollow);
  let depth = depthOnPlane(frame.view, fragment.clip.xy, fragment.position, faceNormal);
  let receiver = packReceiver(frame.view, depth, faceNormal, shading, RECEIVES);
  let kind = select(select(NON_RECEIVER, 0u, RECEIVES), UNLIT_SURFACE, UNLIT);
  return vec4u(receiver | vec3u(0u, 0u, kind << KIND_SHIFT), packColor(color.rgb, material.roughness, !front));
}

@fragment
fn fragmentMain(fragment: Fragment, @builtin(front_facing) front: bool) -> @location(0) vec4u {
  return surfaceOf(fragment, front);
}

struct EmissiveSurface {
  @location(0) surface: vec4u,
  @location(1) emission: vec4f,
}

// For every mesh of a scene in which any gives off light.
@fragment
fn emissiveFragment(fragment: Fragment, @builtin(front_facing) front: bool) -> EmissiveSurface {
  var emission = material.emissive;
  if EMISSIVE_TEXTURE {
    emission *= textureSample(emissiveTexture, emissiveSampler, fragment.uv).rgb;
  }
  return EmissiveSurface(surfaceOf(fragment, front), vec4f(emission, 1.0));
}
