// One frame's jobs for a shader that poses, and the dispatches that run them. See `tasks.wesl`.

import { type BindingKind, groupLayout, LiveGroup, type Resource } from "../../gpu/bindings.ts";
import { dispatchMany } from "../../gpu/dispatch.ts";
import { atLeast } from "../../gpu/heap.ts";
import { GrowingBuffer, type Resources } from "../../gpu/resources.ts";
import type { FieldValues, Struct } from "../../gpu/struct.ts";
import { STORED, type Table } from "../../gpu/table.ts";
import { SHADERS } from "../shaders.ts";

const TASK = SHADERS.struct("shadows/posing/tasks", "Task");
const TASK_ITEMS = SHADERS.constant("shadows/posing/tasks", "TASK_ITEMS");

/** A list of words that is filled anew in each frame. */
export class WordList {
  length = 0;
  words: Uint32Array = new Uint32Array();
  floats: Float32Array = new Float32Array();
  readonly #buffer: GrowingBuffer;

  constructor(resources: Resources, label: string) {
    this.#buffer = new GrowingBuffer(resources, label, GPUBufferUsage.STORAGE);
  }

  /** Makes room for more words, and returns the place of the first. It may replace the arrays. */
  extend(count: number): number {
    if ((this.length += count) > this.words.length) {
      this.words = atLeast(this.words, this.length);
      this.floats = new Float32Array(this.words.buffer);
    }
    return this.length - count;
  }

  /** Uploads the words, and starts the list again. */
  flush(): GPUBuffer {
    const { length } = this;
    this.length = 0;
    return this.#buffer.write(this.words, length);
  }
}

/** What a stage runs, and what it binds after the buffer of vertices. */
type StageOf = (stage: number) => { pipeline: GPUComputePipeline; more: Resource[] };

export class TaskList {
  readonly layout: GPUBindGroupLayout;
  readonly #jobs: WordList;
  readonly #tasks: WordList;
  /** For each buffer of vertices, the words of each stage's tasks. */
  readonly #stages = new Map<GPUBuffer, number[][]>();
  readonly #dispatches: { number: GPUBuffer; group: LiveGroup }[] = [];
  readonly #kinds: BindingKind[];

  /** `kinds` are those of the shader's bindings from the vertices on. */
  constructor(readonly rests: Table, readonly struct: Struct, kinds: BindingKind[]) {
    this.#kinds = ["uniform", "read", "read", STORED.binding, ...kinds];
    this.layout = groupLayout(rests.resources.device, this.#kinds);
    this.#jobs = new WordList(rests.resources, "jobs of posing");
    this.#tasks = new WordList(rests.resources, "tasks of posing");
  }

  addJob(values: FieldValues): number {
    const at = this.#jobs.extend(this.struct.size);
    this.#jobs.floats.set(this.struct.pack(values), at);
    return at / this.struct.size;
  }

  /** Has a stage take a job's items from `start` up to `end`. Stages run in rising order. */
  addItems(vertices: GPUBuffer, stage: number, job: number, start: number, end: number): void {
    const stages = this.#stages.get(vertices) ?? this.#stages.set(vertices, []).get(vertices)!;
    while (stages.length <= stage) stages.push([]);
    for (let first = start; first < end; first += TASK_ITEMS) {
      stages[stage].push(job, first, Math.min(first + TASK_ITEMS, end));
    }
  }

  /** Runs all that has been added, and starts again. */
  dispatch(pass: GPUComputePassEncoder, stageOf: StageOf): void {
    const { resources } = this.rests;
    const runs = [...this.#stages].flatMap(([vertices, stages]) =>
      stages.map((words, stage) => ({ vertices, words, stage })).filter(({ words }) => words.length > 0)
    );
    const list = this.#tasks;
    this.#stages.clear();
    list.extend(TASK.size * runs.length);
    runs.forEach(({ words }, i) => {
      const at = list.extend(words.length);
      list.words.set(words, at);
      list.words.set([0, at / TASK.size, list.length / TASK.size], TASK.size * i);
    });
    const [tasks, jobs] = [list.flush(), this.#jobs.flush()];
    runs.forEach(({ vertices, words, stage }, i) => {
      const { pipeline, more } = stageOf(stage);
      const { number, group } = this.#dispatches[i] ??= {
        number: resources.uniform("dispatch's number", Uint32Array.of(i)),
        group: new LiveGroup(resources.device, "pose", this.#kinds),
      };
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group.of(number, tasks, jobs, this.rests.view, vertices, ...more));
      dispatchMany(pass, words.length / TASK.size);
    });
  }
}
