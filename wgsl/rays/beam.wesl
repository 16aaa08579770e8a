// Tests a triangle against all of a pixel's rays at once, as in Wyman, Hoetzlein and Lefohn's "Frustum-Traced Raster
// Shadows" (2015). With CONES they go to the sun's disc, and with ANTIALIAS they start all over the pixel's footprint.
//
// A triangle's plane must lie above the pixel's centre, as well as above a ray's own start. A ray that starts just
// beyond a crease would otherwise be blocked by the next triangle of its own surface. A triangle that is met well above
// the footprint is no such neighbour. It may be a wall that the sun grazes, whose far side the bins have left out.
import constants::{ANTIALIAS, CONES, CUT_OUTS};
import package::rays::bvh::{ITEM_BITS, TOP_BIT};
import package::rays::cut_out::raysOnCutOut;
import package::rays::ray_mask::{ALL_BLOCKED, raysWithin, Weights};
import package::rays::traversal::{Beam, greatest};
import package::rays::triangle::{edgeFunctions, edgeWidths, Triangle};

// In widths of the footprint: how far above it is well above it.
const WELL_ABOVE = 2.0;

// How a beam meets a triangle.
struct Meeting {
  weights: Weights,
  // Each edge is moved out by this rounding error, so that no ray slips between two triangles that share it.
  slack: vec3f,
  // Whether the triangle surely blocks every ray; and otherwise, whether it may block some.
  whole: bool,
  partial: bool,
}

// `item` is the triangle's entry, with `TOP_BIT` if it is a cut-out.
fn meetingOf(triangle: Triangle, item: u32, beam: Beam) -> Meeting {
  let starts = triangle.edges.starts;
  let runs = triangle.edges.runs;
  let height = dot(triangle.normal, triangle.corners[0]);
  let facing = sign(triangle.normal.z);
  let belowCentre = ANTIALIAS & (height * facing <= triangle.clearance) &
    (abs(triangle.normal.z) > beam.spread * length(triangle.normal.xy));
  let side = select(sign(height), facing, belowCentre);
  var weights = Weights(vec4f(edgeFunctions(triangle.edges), height) * side, mat2x4f(), mat2x4f());
  var sway = vec4f(0.0);
  if CONES {
    let across = vec4f(starts[1] * runs[2] - starts[2] * runs[1], 0.0) * (side * beam.spread);
    let up = vec4f(starts[2] * runs[0] - starts[0] * runs[2], 0.0) * (side * beam.spread);
    weights.disc = mat2x4f(across, up) * mat2x2f(beam.turn, vec2f(-beam.turn.y, beam.turn.x));
    sway = sqrt(across * across + up * up);
  }
  if ANTIALIAS {
    // How the weights change as the start moves along each axis.
    let shifts = mat3x4f(vec4f(-runs[1], -triangle.normal.x), vec4f(runs[0], -triangle.normal.y), vec4f(vec3f(0.0), -triangle.normal.z));
    let footprint = shifts * beam.footprint * side;
    weights.square = mat2x4f(footprint[0], footprint[1]);
    weights.middle += footprint[2];
    let width = length(beam.footprint[0]) + length(beam.footprint[1]);
    weights.middle.w -= select(0.0, WELL_ABOVE * width * abs(triangle.normal.z) + triangle.clearance, belowCentre);
    sway += 0.5 * (abs(footprint[0]) + abs(footprint[1]));
  }
  let slack = (edgeWidths(triangle.edges) + beam.spread * abs(runs[2])) * triangle.slack;
  let middle = weights.middle + vec4f(slack, 0.0);
  let touches = (belowCentre | (abs(height) > triangle.clearance)) & (greatest(starts[2]) > 0.0) & all(middle + sway >= vec4f(0.0));
  let whole = touches & all(middle >= sway) & !(CUT_OUTS & (item >= TOP_BIT));
  return Meeting(weights, slack, whole, touches & !whole);
}

// Adds the rays that a triangle blocks to `blocked`. It is false if the driver cut it short.
fn blockBeam(meeting: Meeting, item: u32, blocked: ptr<function, vec2u>) -> bool {
  var tested = vec4u(select(vec2u(0u), ALL_BLOCKED, meeting.whole), 0u, 0u);
  if meeting.partial {
    var widened = meeting.weights;
    widened.middle += vec4f(meeting.slack, 0.0);
    tested = vec4u(raysWithin(widened) & ~*blocked, 0u, 0u);
    if CUT_OUTS {
      if (item >= TOP_BIT) & ((tested.x | tested.y) != 0u) {
        tested = raysOnCutOut(item & ITEM_BITS, meeting.weights, tested.xy);
      }
    }
  }
  *blocked |= tested.xy;
  return (tested.z | tested.w) == 0u;
}
