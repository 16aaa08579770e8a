// Draws casters into a map. Each instance brings the three rows of its clipFromObject.
import chosen::table::Table;
import constants::PUSHED;
import package::gpu::slots::recordIn;
import package::rays::alpha::isPresent;

// With PUSHED, each vertex is moved away from the sun by this share of its reach, so that rounding cannot make a surface
// shade itself. A vertex passes through a few roundings of 2⁻²³ of that, and a slope makes them larger in depth.
const CASTER_PUSH = 2.4e-6;

struct Caster {
  // Its w is the vertex's reach: how far from the mesh's origin the corners of its own triangles lie.
  @location(0) position: vec4f,
  @location(1) x: vec4f,
  @location(2) y: vec4f,
  @location(3) z: vec4f,
}

struct CutOut {
  @builtin(position) position: vec4f,
  @location(0) surface: vec4f,
}

@group(0) @binding(0) var alphaTable: Table;
@group(1) @binding(0) var<storage, read> slots: array<mat3x4f>;

fn clipOf(caster: Caster) -> vec4f {
  var clip = vec4f(caster.position.xyz, 1.0) * mat3x4f(caster.x, caster.y, caster.z);
  if PUSHED {
    clip.z += CASTER_PUSH * length(caster.z.xyz * caster.position.w);
  }
  return vec4f(clip, 1.0);
}

@vertex
fn opaqueVertex(caster: Caster) -> @builtin(position) vec4f {
  return clipOf(caster);
}

@vertex
fn cutOutVertex(caster: Caster, @location(4) surface: vec4f) -> CutOut {
  return CutOut(clipOf(caster), surface);
}

fn slottedClip(position: vec4f, slot: f32, instance: u32) -> vec4f {
  let rows = slots[recordIn(slot, instance)];
  return clipOf(Caster(position, rows[0], rows[1], rows[2]));
}

@vertex
fn slottedOpaqueVertex(
  @location(0) position: vec4f,
  @location(6) slot: f32,
  @builtin(instance_index) instance: u32,
) -> @builtin(position) vec4f {
  return slottedClip(position, slot, instance);
}

@vertex
fn slottedCutOutVertex(
  @location(0) position: vec4f,
  @location(4) surface: vec4f,
  @location(6) slot: f32,
  @builtin(instance_index) instance: u32,
) -> CutOut {
  return CutOut(slottedClip(position, slot, instance), surface);
}

// Packed maps keep the least depth by blending, and the pipeline's write mask picks the channel.
@fragment
fn packedFragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return vec4f(position.z);
}

fn cutOutDepth(fragment: CutOut) -> vec4f {
  if !isPresent(alphaTable, fragment.surface) {
    discard;
  }
  return vec4f(fragment.position.z);
}

@fragment
fn cutOutFragment(fragment: CutOut) -> @location(0) vec4f {
  return cutOutDepth(fragment);
}

// Clears one map from within its pass, when a load operation would clear too much or cannot be chosen in time.
@vertex
fn clearVertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
  return vec4f(f32(vertex & 1u) * 4.0 - 1.0, f32(vertex & 2u) * 2.0 - 1.0, 1.0, 1.0);
}
