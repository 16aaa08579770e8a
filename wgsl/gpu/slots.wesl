// In a draw that is merged from several meshes, each vertex names its mesh's slot in a table of matrices.

// The matrices in a slot: a caster may be drawn a second time, pancaked. The second is all zero if it is not.
const SLOT_RECORDS = 2u;

fn recordIn(slot: f32, instance: u32) -> u32 {
  return SLOT_RECORDS * u32(slot) + instance;
}
