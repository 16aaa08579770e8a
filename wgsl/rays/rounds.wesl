// Rays are traced a slice at a time, and a slice in one or more rounds, each a dispatch. A traversal that the driver
// cuts short is carried on in the next round.
import package::rays::light::lightAlong;
import package::rays::traversal::{Beam, CUT_SHORT, Progress, RayOrigin};

// A desktop GPU's watchdog fires after two seconds. This many rays keep a dispatch far below that.
const SLICE_RAYS = 131072u;
const RAY_LANES = 32u;

struct Round {
  firstRay: u32,
  isFirst: u32,
  isLast: u32,
}

@group(2) @binding(0) var<storage, read> thisRound: Round;
// For each ray of the slice. It is not touched while one round is enough.
@group(2) @binding(1) var<storage, read_write> traversals: array<Progress>;
// Set when even the last round cuts a traversal short.
@group(2) @binding(2) var<storage, read_write> unfinished: atomic<u32>;

const FINISHED = 0xffffffffu;
const NOT_THIS_ROUND = -1.0;

// The light along a ray or beam, in exactly one of its rounds. A traversal that is never finished gives 0.
fn lightInRound(slot: u32, origin: RayOrigin, direction: vec3f, beam: Beam) -> f32 {
  var progress = Progress();
  if thisRound.isFirst == 0u {
    progress = traversals[slot];
  }
  if progress.top == FINISHED {
    return NOT_THIS_ROUND;
  }
  let light = lightAlong(origin, direction, beam, &progress);
  let cut = light == CUT_SHORT;
  if thisRound.isLast == 0u {
    traversals[slot] = Progress(select(FINISHED, progress.top, cut), progress.inner, progress.blocked);
  } else if cut {
    atomicStore(&unfinished, 1u);
  }
  return select(max(light, 0.0), NOT_THIS_ROUND, cut & (thisRound.isLast == 0u));
}
