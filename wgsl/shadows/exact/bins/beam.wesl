// Tests a pixel's beam against the triangles in the bins under it.
import chosen::table::entryOf;
import package::rays::beam::{blockBeam, Meeting, meetingOf};
import package::rays::ray_mask::{ALL_BLOCKED, lightThrough};
import package::rays::traversal::{axesAlong, Beam, greatest};
import package::rays::triangle::{EDGE_SLACK, reachOfCorners, triangleOf};
import package::shadows::exact::beams::{beamIndexOf, beamOf, beams, heightIn};
import package::shadows::exact::bins::bins::{bins, cornersOf, PARTS, pointAt};
import package::shadows::exact::bins::links::{links, magnitudesOf, rowsOf};
import package::shadows::exact::bins::reach::{binAt, cellAfter, isBeyond, partsUnder, reachOf};
import package::shadows::lookup::probe::NEEDS_RAY;
import package::shadows::lookup::view::{shadowView, sinkage};
import package::shadows::mask::receiver::Receiver;

// A beam that is not settled by this many links is left to the BVH. It keeps a beam far within a driver's limit on loops.
const MOST_BEAM_LINKS = 768;
const NO_KEY = 0xffffffffu;

// Tells one triangle from another. A job's triangles lie close together, so the last bits of their entries differ.
fn keyOf(link: vec4u) -> u32 {
  return (link.y << 16u) | (link.w & 0x7fffu);
}

// The light that reaches a pixel, or NEEDS_RAY if only the BVH can tell.
fn lightInBins(receiver: Receiver, pixel: vec2u) -> f32 {
  let point = pointAt(receiver.position, receiver.faceNormal);
  let note = beams[beamIndexOf(pixel)];
  let inWorld = beamOf(receiver, pixel, note);
  let reach = reachOf(point, inWorld, heightIn(note));
  let rayFromWorld = transpose(axesAlong(shadowView.view.toSun));
  let beam = Beam(inWorld.spread, inWorld.turn, rayFromWorld * inWorld.footprint);
  let own = vec4f(rayFromWorld * receiver.faceNormal, sinkage());
  // A map's clip space has its y flipped.
  let axes = rayFromWorld * transpose(shadowView.lightFromWorld);
  let rayFromClip = mat3x3f(axes[0] * point.scale.x, axes[1] * -point.scale.y, axes[2] * point.scale.z);
  let deepest = (reach.deepest << 16u) | 0xffffu;
  var cell = reach.first / PARTS;
  var parts = 0u;
  // The last triangles that were tested, and the last that blocked only some rays. The next bin often lists them again.
  var recent = vec4u(NO_KEY);
  var costly = vec4u(NO_KEY);
  var next = 0u;
  var allowed = select(0, MOST_BEAM_LINKS, reach.binned);
  var blocked = vec2u(0u);
  var ended = false;
  // From the inside out, the loops find a link over the beam, a bin that has one, and a triangle that touches the beam.
  // So neighbouring pixels, which run in step, come to the costly part together.
  loop {
    var meeting = Meeting();
    var link = vec4u();
    loop {
      var over = false;
      loop {
        if (next == 0u) & !isBeyond(reach, cell) {
          next = atomicLoad(&bins.list[binAt(reach, cell)].head);
          parts = partsUnder(reach, cell);
          cell = cellAfter(reach, cell);
        }
        loop {
          link = entryOf(links, max(next, 1u) - 1u);
          let isNew = all((recent != vec4u(keyOf(link))) & (costly != vec4u(keyOf(link))));
          over = (next != 0u) & ((link.z & parts) != 0u) & (link.y <= deepest) & isNew;
          next = select(0u, link.x, next != 0u);
          allowed--;
          continuing {
            break if over | (next == 0u) | (allowed <= 0);
          }
        }
        ended = (next == 0u) & isBeyond(reach, cell);
        continuing {
          break if over | ended | (allowed <= 0);
        }
      }
      if over {
        recent = vec4u(keyOf(link), recent.xyz);
        let rows = rowsOf(link);
        let clip = cornersOf(link.w, rows);
        let corners = rayFromClip * (clip - mat3x3f(point.clip, point.clip, point.clip));
        let magnitudes = magnitudesOf(point, rows, greatest(abs(receiver.position)));
        var triangle = triangleOf(corners[0], corners[1], corners[2], greatest(magnitudes), own);
        // A map is often far deeper than it is wide, and rounding in depth moves a corner across a ray only as it leans.
        triangle.slack = EDGE_SLACK * max(reachOfCorners(corners), greatest(magnitudes * vec3f(1.0, 1.0, beam.spread)));
        meeting = meetingOf(triangle, link.w, beam);
      }
      continuing {
        break if meeting.whole | meeting.partial | ended | (allowed <= 0);
      }
    }
    costly = vec4u(recent.x, costly.xyz);
    allowed = select(0, allowed, blockBeam(meeting, link.w, &blocked));
    continuing {
      break if all(blocked == ALL_BLOCKED) | ended | (allowed <= 0);
    }
  }
  return select(NEEDS_RAY, lightThrough(blocked), all(blocked == ALL_BLOCKED) | (ended & (allowed > 0)));
}
