// Any-hit traversals toward the sun: of one ray or, with CONES, of all the rays to its disc together.
import chosen::table::entryOf;
import constants::CONES;
import package::rays::bvh::{CUT_OUT_ENTRIES, ITEM_BITS, LEAF_COUNT_SHIFT, TOP_NODE_ENTRIES, TRIANGLE_ENTRIES};
import package::rays::cone::{ALL_BLOCKED, blockCone};
import package::rays::disc::DISC_RAYS;
import package::rays::traversal::{
  bvhTable, CUT_SHORT, nextInstance, nextLeaf, perpendicularTo, Placed, placeInstance, Progress, RayOrigin,
  startTraversal, strayOf
};
import package::rays::triangle::hitsTriangle;

// Whether the instance leaves no light. `progress.inner` becomes the node to go on from, or 0 once there is none.
fn hitsInstance(placed: Placed, spread: f32, progress: ptr<function, Progress>) -> bool {
  var traversal = placed.traversal;
  var blocked = (*progress).blocked;
  var hit = false;
  loop {
    let leaf = nextLeaf(&traversal);
    var triangle = leaf & ITEM_BITS;
    var left = i32(leaf >> LEAF_COUNT_SHIFT) & 7;
    loop {
      var done = true;
      if CONES {
        done = blockCone(triangle, left > 0, placed, spread, &blocked);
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

// The light that reaches `origin` from the unit vector `direction`, or CUT_SHORT at `progress`. With CONES it comes
// from a disc, and `spread` is the tangent of that one's angular radius.
fn lightAlong(origin: RayOrigin, direction: vec3f, spread: f32, progress: ptr<function, Progress>) -> f32 {
  let side = perpendicularTo(direction);
  let worldFromRay = mat3x3f(side, cross(direction, side), direction);
  let start = origin.anchor + origin.offset;
  let stray = select(vec3f(0.0), strayOf(worldFromRay, spread), CONES);
  let first = select((*progress).top, entryOf(bvhTable, 0u).x, (*progress).top == 0u);
  var traversal = startTraversal(start, direction, stray, origin.reach, first, 0u);
  var hit = false;
  loop {
    let leaf = nextInstance(&traversal);
    if leaf != 0u {
      let placed = placeInstance(leaf + TOP_NODE_ENTRIES, origin, worldFromRay, spread, (*progress).inner);
      hit = hitsInstance(placed, spread, progress);
      traversal.node = select(traversal.node, leaf, (*progress).inner != 0u);
    }
    continuing {
      break if hit | (traversal.node == 0u);
    }
  }
  (*progress).top = traversal.node;
  let blocked = countOneBits((*progress).blocked);
  return select(select(1.0 - f32(blocked.x + blocked.y) / f32(DISC_RAYS), CUT_SHORT, traversal.node != 0u), 0.0, hit);
}
