// What the exact filter has to do for the casters in the maps: one workgroup takes each job.

// The most edges, and the most triangles, in a job.
const JOB_ITEMS = 512u;

// Some of a mesh's edges, in the table of edges, and some of its triangles, in the BVH's.
struct JobRange {
  firstEdge: u32,
  edgeCount: u32,
  // An entry, with `TOP_BIT` if the mesh is a cut-out.
  firstTriangle: u32,
  triangleCount: u32,
}

// A run of one caster, in one cascade.
struct Job {
  // The rows of clipFromObject.
  rows: array<vec4f, 3>,
  range: JobRange,
  layer: u32,
}

struct Jobs {
  // The dispatch that runs them.
  groups: vec3u,
  count: u32,
  triangles: u32,
  list: array<Job>,
}
