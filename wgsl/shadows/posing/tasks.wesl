// The work of posing is cut into tasks, and one workgroup takes each.
import package::gpu::dispatch::DISPATCH_ROW;

const TASK_LANES = 32u;
// The most vertices, edges or nodes in a task.
const TASK_ITEMS = 512u;

// A job's items from `start` up to `end`.
struct Task {
  job: u32,
  start: u32,
  end: u32,
}

// Which of the frame's dispatches this is.
@group(0) @binding(0) var<uniform> dispatch: u32;
// First, for each dispatch, the range of its tasks. Then the tasks themselves.
@group(0) @binding(1) var<storage, read> tasks: array<Task>;

fn taskOf(group: vec3u) -> Task {
  let index = tasks[dispatch].start + group.y * DISPATCH_ROW + group.x;
  var task = Task();
  if index < tasks[dispatch].end {
    task = tasks[index];
  }
  return task;
}
