// Light-space triangle bins, akin to the irregular z-buffer of Johnson et al. (2005) and Wyman et al. (2015), but with
// lists of triangles in place of lists of pixels.
//
// The rays to a sun with no size are parallel, so each is a point in its map. When they outnumber the triangles in the
// maps, it is quicker to sort those into square bins, anew in each frame, than to traverse the BVH. A beam covers a small
// box in its map, and is tested against the lists of all the bins under that. See `reach.wesl`.
//
// 1. `markBins` notes in each bin where its points are, and `skipEmptyBins` chains the bins that have any.
// 2. `pairTriangles` pairs small triangles with the bins under them, and cuts large ones into bands for `pairBands`.
// 3. `linkPairs` looks closer at each pair, and links it into its bin's list.
// 4. `testPoints` tests each point against its bin's list. What is too close to call is left to the BVH.
//
// The table of links has a link for each pair, and then the rows of each job.
// link  the next link + 1, or 0; the triangle's least depth in the bin << 16 | its job; the parts it touches; its entry
import chosen::table::floatsOf;
import constants::{BINS_ACROSS, MOST_PAIRS};
import package::rays::bvh::ITEM_BITS;
import package::rays::traversal::bvhTable;
import package::shadows::exact::jobs::Jobs;
import package::shadows::exact::ray::rayStartOf;
import package::shadows::lookup::selection::cascadeAt;
import package::shadows::lookup::view::{cascades, shadowView};

const BIN_LANES = 64u;
// The rows of bins in a band.
const BAND_ROWS = 8u;
// A bin has 32 parts, a bit for each.
const PARTS = vec2u(8u, 4u);
// A job's entries in the table of links: the rows of its matrix.
const JOB_ENTRIES = 3u;
const DEPTH_STEPS = 65535.0;

struct Bin {
  // One more than the depth of its deepest point, or 0.
  deepest: atomic<u32>,
  // The next column of its row that has any points.
  next: u32,
  parts: atomic<u32>,
  // Its first link + 1, or 0.
  head: atomic<u32>,
}

// Cleared before each frame. The counts go on rising when there is no more room.
struct Bins {
  pairs: atomic<u32>,
  bands: atomic<u32>,
  list: array<Bin>,
}

// A triangle with a bin or, for a band, with the first of its rows.
struct Pair {
  place: u32,
  job: u32,
  triangle: u32,
}

@group(2) @binding(0) var<storage, read_write> bins: Bins;
@group(2) @binding(1) var<storage, read_write> pairs: array<Pair>;
@group(2) @binding(2) var<storage, read_write> bands: array<Pair>;
@group(2) @binding(3) var<storage, read> jobs: Jobs;

// Where a ray starts, as its map sees it.
struct Point {
  clip: vec3f,
  // World units to one of `clip`.
  scale: vec3f,
  bin: u32,
  part: u32,
  inMap: bool,
}

fn pointAt(position: vec3f, faceNormal: vec3f) -> Point {
  let layer = cascadeAt(position);
  let cascade = cascades.list[layer];
  let unit = (shadowView.lightFromWorld * rayStartOf(position, faceNormal) - cascade.low) * cascade.scale;
  let parts = vec2f(BINS_ACROSS * PARTS);
  let part = vec2u(vec2i(clamp(unit.xy * parts, vec2f(0.0), parts - 1.0)));
  return Point(
    vec3f(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, unit.z),
    vec3f(0.5, 0.5, 1.0) / cascade.scale,
    (layer * BINS_ACROSS + part.y / PARTS.y) * BINS_ACROSS + part.x / PARTS.x,
    1u << (part.y % PARTS.y * PARTS.x + part.x % PARTS.x),
    all(unit == saturate(unit)),
  );
}

// The parts of a bin in some `columns`, from one row to another.
fn partsBetween(columns: u32, first: u32, last: u32) -> u32 {
  return (columns * 0x01010101u) & (0xffffffffu << (PARTS.x * first)) & (0xffffffffu >> (PARTS.x * (PARTS.y - 1u - last)));
}

fn stepsOf(depth: f32) -> u32 {
  return u32(i32(saturate(depth) * DEPTH_STEPS));
}

// The entry of a job's first row in the table of links.
fn rowsEntry(job: u32) -> u32 {
  return MOST_PAIRS + JOB_ENTRIES * job;
}

fn cornersOf(triangle: u32, clipFromObject: mat3x4f) -> mat3x3f {
  let entry = triangle & ITEM_BITS;
  return mat3x3f(
    vec4f(floatsOf(bvhTable, entry).xyz, 1.0) * clipFromObject,
    vec4f(floatsOf(bvhTable, entry + 1u).xyz, 1.0) * clipFromObject,
    vec4f(floatsOf(bvhTable, entry + 2u).xyz, 1.0) * clipFromObject,
  );
}
