// Any-hit traversals toward the sun: of one ray or, with BEAMS, of all of a pixel's rays together.
import chosen::table::entryOf;
import constants::{BEAMS, CONES};
import package::rays::beam::{blockBeam, meetingOf};
import package::rays::bvh::{CUT_OUT_ENTRIES, ITEM_BITS, LEAF_COUNT_SHIFT, TOP_BIT, TOP_NODE_ENTRIES, TRIANGLE_ENTRIES};
import package::rays::ray_mask::{ALL_BLOCKED, lightThrough};
import package::rays::traversal::{
  axesAlong, Beam, bvhTable, CUT_SHORT, nextInstance, nextLeaf, Placed, placeInstance, Progress, RayOrigin,
  startTraversal, strayOf
};
import package::rays::triangle::{hitsTriangle, triangleAt};

// Whether the instance leaves no light. `progress.inner` becomes the node to go on from, or 0 once there is none.
fn hitsInstance(placed: Placed, beam: Beam, progress: ptr<function, Progress>) -> bool {
  var traversal = placed.traversal;
  var blocked = (*progress).blocked;
  var hit = false;
  loop {
    let leaf = nextLeaf(&traversal);
    var triangle = leaf & ITEM_BITS;
    var left = i32(leaf >> LEAF_COUNT_SHIFT) & 7;
    loop {
      var done = true;
      if BEAMS {
        if left > 0 {
          let item = triangle | select(0u, TOP_BIT, placed.cutOut);
          done = blockBeam(meetingOf(triangleAt(triangle, placed), item, beam), item, &blocked);
        }
        hit = all(blocked == ALL_BLOCKED);
      } else {
        hit = (left > 0) & hitsTriangle(triangle, placed);
      }
      triangle += select(TRIANGLE_ENTRIES, CUT_OUT_ENTRIES, placed.cutOut);
      left -= i32(done);
      continuing {
        break if hit | (left <= 0) | !done;
      }
    }
    // A leaf with triangles left is still to do.
    traversal.node -= u32(left > 0);
    continuing {
      break if hit | (traversal.node >= traversal.end);
    }
  }
  (*progress).inner = select(0u, traversal.node, traversal.node < traversal.end);
  (*progress).blocked = blocked;
  return hit;
}

// The light that reaches `origin` from the unit vector `direction`, or CUT_SHORT at `progress`. `given` is in world
// space, and counts only with BEAMS.
fn lightAlong(origin: RayOrigin, direction: vec3f, given: Beam, progress: ptr<function, Progress>) -> f32 {
  let worldFromRay = axesAlong(direction);
  let beam = Beam(given.spread, given.turn, transpose(worldFromRay) * given.footprint);
  let start = origin.anchor + origin.offset;
  let stray = select(vec3f(0.0), strayOf(worldFromRay, beam.spread), CONES);
  let first = select((*progress).top, entryOf(bvhTable, 0u).x, (*progress).top == 0u);
  var traversal = startTraversal(start, direction, stray, given.footprint, origin.reach, first, 0u);
  var hit = false;
  loop {
    let leaf = nextInstance(&traversal);
    if leaf != 0u {
      let placed = placeInstance(leaf + TOP_NODE_ENTRIES, origin, worldFromRay, beam, (*progress).inner);
      hit = hitsInstance(placed, beam, progress);
      traversal.node = select(traversal.node, leaf, (*progress).inner != 0u);
    }
    continuing {
      break if hit | (traversal.node == 0u);
    }
  }
  (*progress).top = traversal.node;
  return select(select(lightThrough((*progress).blocked), CUT_SHORT, traversal.node != 0u), 0.0, hit);
}
