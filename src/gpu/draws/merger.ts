// Builds merged draws on the GPU. See `merge.wesl`.
import { bindGroup, groupLayout, LiveGroup } from "../bindings.ts";
import { dispatchMany } from "../dispatch.ts";
import { atLeast } from "../heap.ts";
import { computePipeline } from "../pipelines.ts";
import { GrowingBuffer, type Resources } from "../resources.ts";
import { SHADERS } from "../shaders.ts";
import { RECORD_BYTES } from "./records.ts";
import type { Draw } from "./steps.ts";

const DIRECT = SHADERS.constant("gpu/merge", "DIRECT");
const [MERGED, MEMBER, MEMBERS] = ["Merged", "Member", "Members"].map((name) => SHADERS.struct("gpu/merge", name));
export const MERGED_BYTES: number = MERGED.bytes;
export const SLOT_BYTES = RECORD_BYTES * SHADERS.constant("gpu/slots", "SLOT_RECORDS");

export const slotsLayout = (device: GPUDevice): GPUBindGroupLayout => groupLayout(device, ["vertexRead"]);

/** Where a pass's matrices are and, if the GPU decides what is drawn, where its arguments start. */
export interface DrawSource {
  records: GPUBuffer;
  indirect?: { buffer: GPUBuffer; offset: number };
}

/** Where merged draws of one set of meshes are built. Passes use it in turn, and it takes no memory until one does. */
export class MergeSpace {
  readonly #indices = new Map<GPUBuffer, GPUBuffer>();
  #slots?: { buffer: GPUBuffer; group: GPUBindGroup };

  constructor(readonly resources: Resources, private slotCount: number) {}

  /** Makes room for `count` slots. Draws that were recorded with fewer must not be replayed. */
  reserve(count: number): void {
    if (count <= this.slotCount) return;
    this.slotCount = 2 * count;
    if (this.#slots) this.resources.release(this.#slots.buffer);
    this.#slots = undefined;
  }

  /** Whether a page's indices have been merged here, and the page is still in use. */
  has(page: GPUBuffer): boolean {
    return this.#indices.has(page);
  }

  forget(page: GPUBuffer): void {
    if (this.has(page)) this.resources.release(this.#indices.get(page)!);
    this.#indices.delete(page);
  }

  get slots(): { buffer: GPUBuffer; group: GPUBindGroup } {
    if (this.#slots) return this.#slots;
    const { device } = this.resources;
    const buffer = this.resources.buffer(
      "meshes' matrices",
      this.slotCount * SLOT_BYTES,
      GPUBufferUsage.STORAGE | GPUBufferUsage.VERTEX,
    );
    return this.#slots = { buffer, group: bindGroup(device, "slots", slotsLayout(device), [buffer]) };
  }

  /** Takes the indices that are merged from a page. */
  indicesFor(page: GPUBuffer): GPUBuffer {
    const { INDEX, STORAGE } = GPUBufferUsage;
    if (!this.#indices.has(page)) {
      this.#indices.set(page, this.resources.buffer("merged indices", page.size, INDEX | STORAGE));
    }
    return this.#indices.get(page)!;
  }
}

/** Merges draws from one page of indices, for one pass of each frame. */
export class Merger {
  /** The merged draws' arguments, `MERGED_BYTES` apart. */
  readonly merged: GrowingBuffer;
  readonly #members: GrowingBuffer;
  readonly #group: LiveGroup;
  readonly #stages: GPUComputePipeline[];
  #words: Uint32Array = new Uint32Array();

  constructor(resources: Resources, readonly space: MergeSpace, readonly page: GPUBuffer) {
    const { device } = resources;
    const { STORAGE, INDIRECT } = GPUBufferUsage;
    this.merged = new GrowingBuffer(resources, "merged draws", STORAGE | INDIRECT);
    this.#members = new GrowingBuffer(resources, "merged draws' members", STORAGE);
    this.#group = new LiveGroup(device, "merge", ["write", "write", "read", "read", "write", "read", "write"]);
    const program = { label: "merge", code: SHADERS.link("gpu/merge"), groups: [this.#group.layout] };
    this.#stages = ["placeMembers", "copyIndices"].map((name) => computePipeline(device, program, name));
  }

  /** Makes one draw of each of `groups`, in which no run of indices comes twice. */
  encode(pass: GPUComputePassEncoder, groups: readonly Draw[][], { records, indirect }: DrawSource): void {
    const { space, page } = this;
    const count = groups.reduce((sum, { length }) => sum + length, 0);
    this.#upload(groups, count, indirect ? indirect.offset / 4 : DIRECT);
    const lists = [this.merged.buffer, this.#members.buffer, indirect?.buffer ?? records, records];
    pass.setBindGroup(0, this.#group.of(...lists, space.slots.buffer, page, space.indicesFor(page)));
    pass.setPipeline(this.#stages[0]);
    pass.dispatchWorkgroups(groups.length);
    pass.setPipeline(this.#stages[1]);
    dispatchMany(pass, count);
  }

  release(): void {
    for (const { resources, buffer } of [this.merged, this.#members]) resources.release(buffer);
  }

  #upload(groups: readonly Draw[][], count: number, argumentsAt: number): void {
    const words = this.#words = atLeast(this.#words, MEMBERS.size + MEMBER.size * count);
    words[0] = count;
    const merged = new Uint32Array(MERGED.size * groups.length);
    let at = MEMBERS.size, indices = 0;
    groups.forEach((members, i) => {
      merged.set(
        [0, 0, indices, 0, 0, (at - MEMBERS.size) / MEMBER.size, members.length, argumentsAt],
        MERGED.size * i,
      );
      for (const { firstIndex, indexCount, baseVertex, slot, first, offset } of members) {
        words[at] = firstIndex;
        words[at + 1] = indexCount;
        words[at + 2] = baseVertex;
        words[at + 3] = slot!;
        words[at + 4] = first;
        words[at + 5] = offset / 4 + 1;
        at += MEMBER.size;
        indices += indexCount;
      }
    });
    this.merged.write(merged);
    this.#members.write(words, at);
  }
}
