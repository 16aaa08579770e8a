// Tests each listed pixel against the triangles in its bin. Those too close to call are listed again, for the BVH.
import chosen::table::entryOf;
import constants::BEAMS;
import package::gpu::dispatch::DISPATCH_ROW;
import package::rays::traversal::greatest;
import package::shadows::exact::bins::beam::lightInBins;
import package::shadows::exact::bins::bins::{BIN_LANES, bins, cornersOf, Point, pointAt, stepsOf};
import package::shadows::exact::bins::links::{links, magnitudesOf, rowsOf};
import package::shadows::exact::bins::verdict::verdictOn;
import package::shadows::exact::ray_list::{GrowingRayList, pixelOf, rayList};
import package::shadows::lookup::lookup::faded;
import package::shadows::lookup::probe::NEEDS_RAY;
import package::shadows::mask::mask::{mask, receiverAt};

@group(2) @binding(4) var<storage, read_write> left: GrowingRayList;

// A point that is not settled by this many links is left to the BVH, which does better among so many triangles.
const MOST_LINKS = 256;

// Whether a point is surely in shadow, and whether it may be. `distance` is its greatest coordinate from the eye.
fn verdictAt(point: Point, distance: f32) -> vec2<bool> {
  let deepest = (stepsOf(point.clip.z) << 16u) | 0xffffu;
  var next = select(0u, atomicLoad(&bins.list[point.bin].head), point.inMap);
  var allowed = MOST_LINKS;
  var verdict = vec2(false, !point.inMap);
  loop {
    var link = vec4u();
    var over = false;
    loop {
      link = entryOf(links, max(next, 1u) - 1u);
      over = (next != 0u) & ((link.z & point.part) != 0u) & (link.y <= deepest);
      next = select(0u, link.x, next != 0u);
      allowed--;
      continuing {
        break if over | (next == 0u) | (allowed <= 0);
      }
    }
    if over {
      let rows = rowsOf(link);
      verdict |= verdictOn(point, link.w, cornersOf(link.w, rows), greatest(magnitudesOf(point, rows, distance)));
    }
    continuing {
      break if verdict.x | (next == 0u) | (allowed <= 0);
    }
  }
  return vec2(verdict.x, verdict.y | (next != 0u));
}

@compute @workgroup_size(BIN_LANES)
fn testPoints(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * BIN_LANES + lane;
  let listed = rayList.pixels[min(index, rayList.count - 1u)];
  let receiver = receiverAt(pixelOf(listed));
  var light = 0.0;
  if BEAMS {
    light = lightInBins(receiver, pixelOf(listed));
  } else {
    let verdict = verdictAt(pointAt(receiver.position, receiver.faceNormal), greatest(abs(receiver.position)));
    light = select(select(1.0, NEEDS_RAY, verdict.y), 0.0, verdict.x);
  }
  if index < rayList.count {
    if light == NEEDS_RAY {
      left.pixels[atomicAdd(&left.count, 1u)] = listed;
    } else {
      textureStore(mask, pixelOf(listed), vec4f(faded(receiver.position, light)));
    }
  }
}

// In a frame that does not use the bins, this passes every pixel on to the BVH.
@compute @workgroup_size(BIN_LANES)
fn passPointsOn(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = (group.y * DISPATCH_ROW + group.x) * BIN_LANES + lane;
  if index < rayList.count {
    left.pixels[index] = rayList.pixels[index];
  }
  if index == 0u {
    atomicStore(&left.count, rayList.count);
  }
}
