// The box that a beam covers in its map's bins.
import constants::BINS_ACROSS;
import package::rays::traversal::{Beam, extentOfFootprint};
import package::shadows::exact::bins::bins::{PARTS, partsBetween, Point, stepsOf};
import package::shadows::lookup::view::shadowView;

// A beam that covers more bins than this is left to the BVH.
const MOST_COVERED = 36u;

struct Reach {
  // The first and the last of the bins' parts, counted across the whole map.
  first: vec2u,
  last: vec2u,
  // The map's first bin.
  start: u32,
  // The depth of the deepest ray's start, in steps.
  deepest: u32,
  binned: bool,
}

// `beam` is in world space, and nothing in it is more than `height` above its point.
fn reachOf(point: Point, beam: Beam, height: f32) -> Reach {
  let footprint = extentOfFootprint(shadowView.lightFromWorld * beam.footprint);
  let half = 0.5 * (footprint.xy + beam.spread * height) / point.scale.xy;
  let unit = vec2f(0.5, -0.5) * point.clip.xy + 0.5;
  let parts = vec2f(BINS_ACROSS * PARTS);
  let first = vec2u(vec2i(clamp((unit - half) * parts, vec2f(0.0), parts - 1.0)));
  let last = vec2u(vec2i(clamp((unit + half) * parts, vec2f(0.0), parts - 1.0)));
  let covered = last / PARTS - first / PARTS + 1u;
  let binned = point.inMap & all(abs(unit - 0.5) + half <= vec2f(0.5)) & (covered.x * covered.y <= MOST_COVERED);
  let start = point.bin - point.bin % (BINS_ACROSS * BINS_ACROSS);
  return Reach(first, select(first, last, binned), start, stepsOf(point.clip.z + footprint.z / point.scale.z), binned);
}

fn binAt(reach: Reach, cell: vec2u) -> u32 {
  return reach.start + cell.y * BINS_ACROSS + cell.x;
}

// The bins are taken row by row. After the last, the row is beyond the box.
fn cellAfter(reach: Reach, cell: vec2u) -> vec2u {
  return select(vec2u(cell.x + 1u, cell.y), vec2u(reach.first.x / PARTS.x, cell.y + 1u), cell.x >= reach.last.x / PARTS.x);
}

fn isBeyond(reach: Reach, cell: vec2u) -> bool {
  return cell.y > reach.last.y / PARTS.y;
}

// The parts of one bin that the box covers.
fn partsUnder(reach: Reach, cell: vec2u) -> u32 {
  let corner = cell * PARTS;
  let first = max(reach.first, corner) - corner;
  let last = min(max(reach.last, corner) - corner, PARTS - 1u);
  return partsBetween((2u << last.x) - (1u << first.x), first.y, last.y);
}
