// The most edges in a job.
const JOB_EDGES = 512u;

// A run of one caster's edges, to be marked in one cascade's doubt grid by one workgroup.
struct OutlineJob {
  // The rows of clipFromObject.
  rows: array<vec4f, 3>,
  firstEdge: u32,
  edgeCount: u32,
  layer: u32,
}
