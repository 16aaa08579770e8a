// Tests a triangle against all the rays to the sun's disc at once. They are the truth's own rays, and the same at every
// pixel, so the picture has no grain to smooth away. Each has a bit in two words.
import constants::CUT_OUTS;
import package::rays::disc::{DISC_RAYS, discPoint};
import package::rays::traversal::{greatest, Placed};
import package::rays::triangle::{edgeFunctions, edgeWidths, isPresentAt, triangleAt};

const ALL_BLOCKED = vec2u(0xffffffffu);

// The ray to a point of the disc meets the triangle's plane where its corners have the weights `edges` · (x, y, 1).
fn bitOf(edges: mat3x3f, ray: u32) -> u32 {
  let weights = edges * vec3f(discPoint(ray, DISC_RAYS), 1.0);
  return select(0u, 1u << (ray % 32u), min(weights.x, min(weights.y, weights.z)) >= 0.0);
}

// These are written out, so that the points are constants, and there is no loop for a driver to cut short.
fn fourBits(edges: mat3x3f, ray: u32) -> u32 {
  return bitOf(edges, ray) | bitOf(edges, ray + 1u) | bitOf(edges, ray + 2u) | bitOf(edges, ray + 3u);
}

fn sixteenBits(edges: mat3x3f, ray: u32) -> u32 {
  return fourBits(edges, ray) | fourBits(edges, ray + 4u) | fourBits(edges, ray + 8u) | fourBits(edges, ray + 12u);
}

fn raysWithin(edges: mat3x3f) -> vec2u {
  return vec2u(sixteenBits(edges, 0u) | sixteenBits(edges, 16u), sixteenBits(edges, 32u) | sixteenBits(edges, 48u));
}

// Adds the rays that a triangle blocks, if it `exists`, to `blocked`. It is false if the driver cut it short.
fn blockCone(item: u32, exists: bool, placed: Placed, spread: f32, blocked: ptr<function, vec2u>) -> bool {
  let triangle = triangleAt(item, placed);
  let starts = triangle.edges.starts;
  let runs = triangle.edges.runs;
  let height = dot(triangle.normal, triangle.corners[0]);
  let side = sign(height);
  let across = (starts[1] * runs[2] - starts[2] * runs[1]) * (side * spread);
  let up = (starts[2] * runs[0] - starts[0] * runs[2]) * (side * spread);
  let middle = edgeFunctions(triangle.edges) * side;
  // Each edge is moved out by the rounding error, so that no ray slips between two triangles that share it.
  let widened = middle + (edgeWidths(triangle.edges) + spread * abs(runs[2])) * triangle.slack;
  let sway = sqrt(across * across + up * up);
  let touches = exists & (abs(height) > triangle.clearance) & (greatest(starts[2]) > 0.0) &
    all(widened + sway >= vec3f(0.0));
  var hits = select(vec2u(0u), ALL_BLOCKED, touches);
  if touches & any(widened < sway) {
    hits = raysWithin(mat3x3f(across, up, widened));
  }
  hits &= ~*blocked;
  var untested = vec2u(0u);
  if CUT_OUTS {
    untested = select(untested, hits, placed.cutOut);
    hits &= ~untested;
    while (untested.x | untested.y) != 0u {
      let low = untested.x != 0u;
      let bit = firstTrailingBit(select(untested.y, untested.x, low));
      let ray = select(vec2u(0u, 1u << bit), vec2u(1u << bit, 0u), low);
      let point = discPoint(select(bit + DISC_RAYS / 2u, bit, low), DISC_RAYS);
      hits |= select(vec2u(0u), ray, isPresentAt(item, across * point.x + up * point.y + middle));
      untested ^= ray;
    }
  }
  *blocked |= hits;
  return (untested.x | untested.y) == 0u;
}
