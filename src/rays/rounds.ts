// Cuts rays into dispatches that neither a watchdog nor a driver's limit on loops can spoil. `rounds.wesl` says how.
import { GpuError } from "../errors.ts";
import { bindGroup, groupLayout } from "../gpu/bindings.ts";
import { readBuffer } from "../gpu/readback.ts";
import { GrowingBuffer, type Resources } from "../gpu/resources.ts";
import { SHADERS } from "./shaders.ts";

export const SLICE_RAYS = SHADERS.constant("rays/rounds", "SLICE_RAYS");
export const RAY_LANES = SHADERS.constant("rays/rounds", "RAY_LANES");
const ROUND = SHADERS.struct("rays/rounds", "Round");
const PROGRESS_BYTES = SHADERS.struct("rays/traversal", "Progress").bytes;
/** Under Mesa's limit of 65,535 turns a round, this many take one ray past tens of millions of triangles. */
const MOST_ROUNDS = 1024;

/** It starts with one round, which is enough unless a driver ends loops early, and adds more as they prove needed. */
export class RayRounds {
  readonly layout: GPUBindGroupLayout;
  readonly #traversals: GrowingBuffer;
  readonly #unfinished: GPUBuffer;
  readonly #groups = new Map<string, GPUBindGroup>();
  /** The rounds that each slice takes. */
  count = 1;

  constructor(readonly resources: Resources) {
    const { STORAGE, COPY_SRC } = GPUBufferUsage;
    this.layout = groupLayout(resources.device, ["read", "write", "write"]);
    this.#traversals = new GrowingBuffer(resources, "ray traversals", STORAGE);
    this.#unfinished = resources.buffer("unfinished traversals", 4, STORAGE | COPY_SRC);
  }

  /** The bind group of each of a slice's rounds, in order. */
  groupsOf(slice: number): GPUBindGroup[] {
    const { resources } = this;
    if (this.count > 1) this.#traversals.reserve(SLICE_RAYS * PROGRESS_BYTES);
    return Array.from({ length: this.count }, (_, i) => {
      const round = { firstRay: slice * SLICE_RAYS, isFirst: Number(i === 0), isLast: Number(i === this.count - 1) };
      const key = Object.values(round).join();
      if (!this.#groups.has(key)) {
        const buffer = resources.buffer("ray round", ROUND.bytes, GPUBufferUsage.STORAGE);
        resources.device.queue.writeBuffer(buffer, 0, ROUND.pack(round));
        const parts = [buffer, this.#traversals.buffer, this.#unfinished];
        this.#groups.set(key, bindGroup(resources.device, "ray round", this.layout, parts));
      }
      return this.#groups.get(key)!;
    });
  }

  /**
   * Whether the rays submitted so far left a traversal unfinished. If so the rounds are doubled, and the caller must
   * trace again. It waits for the GPU.
   */
  async fellShort(): Promise<boolean> {
    const { device } = this.resources;
    if (new Uint32Array(await readBuffer(device, this.#unfinished, 4))[0] === 0) return false;
    if (this.count >= MOST_ROUNDS) {
      throw new GpuError(
        `The driver cut a ray short ${MOST_ROUNDS} times over. Use a scene with fewer overlapping triangles, or ` +
          "another adapter.",
      );
    }
    device.queue.writeBuffer(this.#unfinished, 0, Uint32Array.of(0));
    this.count *= 2;
    return true;
  }
}
