// Merges many draws into one: their indices are copied end to end, and each one's matrix goes to the slot that its
// vertices name. Draws keep their order.
import package::gpu::dispatch::DISPATCH_ROW;
import package::gpu::slots::SLOT_RECORDS;

const MERGE_LANES = 64u;
// In place of `arguments`, for a draw that has one instance whatever the GPU has culled.
const DIRECT = 0xffffffffu;

// It starts with the arguments of drawIndexedIndirect.
struct Merged {
  indexCount: u32,
  instanceCount: atomic<u32>,
  firstIndex: u32,
  baseVertex: u32,
  firstInstance: u32,
  firstMember: u32,
  memberCount: u32,
  // The word at which its members' set of indirect draws starts.
  arguments: u32,
}

struct Member {
  firstIndex: u32,
  indexCount: u32,
  baseVertex: u32,
  slot: u32,
  record: u32,
  // The word of its instance count, within that set.
  instances: u32,
  destination: u32,
  // The indices that are copied: all or none.
  copied: u32,
}

struct Members {
  count: u32,
  list: array<Member>,
}

@group(0) @binding(0) var<storage, read_write> merged: array<Merged>;
@group(0) @binding(1) var<storage, read_write> members: Members;
@group(0) @binding(2) var<storage, read> arguments: array<u32>;
@group(0) @binding(3) var<storage, read> records: array<array<vec4u, 3>>;
// The words of the matrices. Every cluster of a mesh writes the same ones, and only atomics may do that at once.
@group(0) @binding(4) var<storage, read_write> slots: array<array<atomic<u32>, 12>>;
@group(0) @binding(5) var<storage, read> sourceIndices: array<u32>;
@group(0) @binding(6) var<storage, read_write> mergedIndices: array<u32>;

var<workgroup> laneCounts: array<u32, MERGE_LANES>;

fn copyRecord(record: u32, slot: u32) {
  for (var row = 0u; row < 3u; row++) {
    let words = records[record][row];
    atomicStore(&slots[slot][4u * row], words.x);
    atomicStore(&slots[slot][4u * row + 1u], words.y);
    atomicStore(&slots[slot][4u * row + 2u], words.z);
    atomicStore(&slots[slot][4u * row + 3u], words.w);
  }
}

// One workgroup for each merged draw.
@compute @workgroup_size(MERGE_LANES)
fn placeMembers(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = merged[group.x].firstMember;
  let count = merged[group.x].memberCount;
  let base = merged[group.x].arguments;
  let share = (count + MERGE_LANES - 1u) / MERGE_LANES;
  let start = first + min(lane * share, count);
  let end = first + min((lane + 1u) * share, count);
  var indices = 0u;
  var most = 0u;
  for (var i = start; i < end; i++) {
    let member = members.list[i];
    let instances = select(arguments[select(base + member.instances, 0u, base == DIRECT)], 1u, base == DIRECT);
    members.list[i].copied = select(0u, member.indexCount, instances > 0u);
    indices += members.list[i].copied;
    most = max(most, instances);
    for (var instance = 0u; instance < instances; instance++) {
      copyRecord(member.record + instance, SLOT_RECORDS * member.slot + instance);
    }
  }
  laneCounts[lane] = indices;
  atomicMax(&merged[group.x].instanceCount, most);
  workgroupBarrier();
  var before = 0u;
  for (var other = 0u; other < lane; other++) {
    before += laneCounts[other];
  }
  if lane == MERGE_LANES - 1u {
    merged[group.x].indexCount = before + indices;
  }
  for (var i = start; i < end; i++) {
    members.list[i].destination = merged[group.x].firstIndex + before;
    before += members.list[i].copied;
  }
}

// One workgroup a member.
@compute @workgroup_size(MERGE_LANES)
fn copyIndices(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = group.y * DISPATCH_ROW + group.x;
  let member = members.list[min(index, members.count - 1u)];
  for (var i = lane; i < select(0u, member.copied, index < members.count); i += MERGE_LANES) {
    mergedIndices[member.destination + i] = sourceIndices[member.firstIndex + i] + member.baseVertex;
  }
}
