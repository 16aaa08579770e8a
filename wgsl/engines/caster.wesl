// The entry points of `shadows/maps/caster.wesl`, for casters whose vertices an engine moves.
import chosen::offset::moved;
import package::engines::caster_layer::casterLayer;
import package::shadows::maps::caster::{Caster, clipOf, CutOut, cutOutDepth};

// A mesh that is drawn without normals gives its position's bytes for one, and `moved` does not look at it.
fn movedClip(caster: Caster, normal: vec3f) -> vec4f {
  let size = casterLayer.size;
  let x = caster.x.xyz * size.x;
  let y = caster.y.xyz * size.y;
  let z = caster.z.xyz * size.z;
  // Cofactors carry normals through uneven scales; the determinant's sign undoes a mirror.
  let turned = normal * mat3x3f(cross(y, z), cross(z, x), cross(x, y)) * sign(dot(x, cross(y, z)));
  return vec4f(moved(clipOf(caster).xyz * size, turned) / size, 1.0);
}

@vertex
fn opaqueVertex(caster: Caster, @location(5) normal: vec3f) -> @builtin(position) vec4f {
  return movedClip(caster, normal);
}

@vertex
fn cutOutVertex(caster: Caster, @location(4) surface: vec4f, @location(5) normal: vec3f) -> CutOut {
  return CutOut(movedClip(caster, normal), surface);
}

@fragment
fn cutOutFragment(fragment: CutOut) -> @location(0) vec4f {
  return cutOutDepth(fragment);
}
