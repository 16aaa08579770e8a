// Cancels the draws of each map that would come out as it already is.
import constants::MAX_CASCADES;
import package::shadows::casters::candidates::{DRAW_WORDS, drawSlot};
import package::shadows::fit::work::{cascades, LANES, view, work};

// What each map holds now.
@group(1) @binding(0) var<storage, read_write> held: array<u32, MAX_CASCADES>;
// The words of the draws in candidates.wesl. The second of each is its instance count.
@group(1) @binding(1) var<storage, read_write> draws: array<u32>;

var<workgroup> redraw: u32;

@compute @workgroup_size(LANES)
fn keepMaps(@builtin(local_invocation_index) lane: u32) {
  if lane == 0u {
    redraw = 0u;
    for (var layer = 0u; layer < view.cascadeCount; layer++) {
      let signature = atomicLoad(&work.signatures[layer]);
      redraw |= u32(view.mayKeep == 0u || signature != held[layer]) << layer;
      held[layer] = signature;
    }
    cascades.redraw = redraw;
  }
  workgroupBarrier();
  let perMap = drawSlot(view.batches);
  for (var draw = lane; view.mayKeep != 0u && draw < view.cascadeCount * perMap; draw += LANES) {
    draws[DRAW_WORDS * draw + 1u] *= (redraw >> (draw / perMap)) & 1u;
  }
}
