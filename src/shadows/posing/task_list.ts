// The jobs of a shader that poses, and the dispatches that run them. See `tasks.wesl`.

import { type BindingKind, groupLayout, LiveGroup, type Resource } from "../../gpu/bindings.ts";
import { dispatchMany } from "../../gpu/dispatch.ts";
import { atLeast } from "../../gpu/heap.ts";
import { GrowingBuffer } from "../../gpu/resources.ts";
import type { FieldValues, Struct } from "../../gpu/struct.ts";
import { STORED, type Table } from "../../gpu/table.ts";
import { SHADERS } from "../shaders.ts";

const TASK = SHADERS.struct("shadows/posing/tasks", "Task");
export const TASK_ITEMS = SHADERS.constant("shadows/posing/tasks", "TASK_ITEMS");

/** What a stage runs, and what it binds after the vertices. */
type StageOf = (stage: number) => { pipeline: GPUComputePipeline; more: Resource[] };

export class TaskList {
  readonly layout: GPUBindGroupLayout;
  readonly #kinds: BindingKind[];
  readonly #buffers: Record<"tasks" | "jobs", GrowingBuffer>;
  #jobs: Float32Array = new Float32Array();
  #jobCount = 0;
  /** For each buffer or table of vertices, the words of each stage's tasks. */
  readonly #stages = new Map<Resource, number[][]>();
  /** What was last uploaded: a dispatch for each. */
  #runs: { vertices: Resource; stage: number; words: number[] }[] = [];
  readonly #dispatches: { number: GPUBuffer; group: LiveGroup }[] = [];

  /** `kinds` are those of the shader's bindings from the vertices on. */
  constructor(readonly rests: Table, readonly job: Struct, kinds: BindingKind[]) {
    const buffer = (label: string) => new GrowingBuffer(rests.resources, label, GPUBufferUsage.STORAGE);
    this.#kinds = ["uniform", "read", "read", STORED.binding, ...kinds];
    this.layout = groupLayout(rests.resources.device, this.#kinds);
    this.#buffers = { tasks: buffer("tasks of posing"), jobs: buffer("jobs of posing") };
  }

  addJob(values: FieldValues): number {
    const { size } = this.job;
    this.#jobs = atLeast(this.#jobs, size * (this.#jobCount + 1));
    this.#jobs.set(this.job.pack(values), size * this.#jobCount);
    return this.#jobCount++;
  }

  /** Has a stage take a job's items from `start` up to `end`. Stages run in rising order. */
  addItems(vertices: Resource, stage: number, job: number, start: number, end: number): void {
    const stages = this.#stages.get(vertices) ?? this.#stages.set(vertices, []).get(vertices)!;
    while (stages.length <= stage) stages.push([]);
    for (let first = start; first < end; first += TASK_ITEMS) {
      stages[stage].push(job, first, Math.min(first + TASK_ITEMS, end));
    }
  }

  /** Replaces what `dispatch` runs with all that has been added since the last time. */
  upload(): void {
    const runs = this.#runs = [...this.#stages].flatMap(([vertices, stages]) =>
      stages.map((words, stage) => ({ vertices, words, stage })).filter(({ words }) => words.length > 0)
    );
    const tasks = new Uint32Array(runs.reduce((sum, { words }) => sum + TASK.size + words.length, 0));
    let at = TASK.size * runs.length;
    runs.forEach(({ words }, i) => {
      tasks.set(words, at);
      tasks.set([0, at / TASK.size, (at += words.length) / TASK.size], TASK.size * i);
    });
    this.#buffers.tasks.write(tasks);
    this.#buffers.jobs.write(this.#jobs, this.job.size * this.#jobCount);
    this.#stages.clear();
    this.#jobCount = 0;
  }

  dispatch(pass: GPUComputePassEncoder, stageOf: StageOf): void {
    const { resources, view } = this.rests;
    const { tasks, jobs } = this.#buffers;
    this.#runs.forEach(({ vertices, words, stage }, i) => {
      const { pipeline, more } = stageOf(stage);
      const { number, group } = this.#dispatches[i] ??= {
        number: resources.uniform("dispatch's number", Uint32Array.of(i)),
        group: new LiveGroup(resources.device, "pose", this.#kinds),
      };
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group.of(number, tasks.buffer, jobs.buffer, view, vertices, ...more));
      dispatchMany(pass, words.length / TASK.size);
    });
  }
}
