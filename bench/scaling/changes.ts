// What it costs when the scene changes: figures that move, instances that come and go, and a level that is added.
import { mat4d } from "wgpu-matrix";
import { note } from "../../src/cli/terminal.ts";
import { crowd } from "../../src/demos/crowd/crowd.ts";
import { denseTerrain, instanceField } from "../../src/demos/scaling.ts";
import { placeMeshes } from "../../src/geometry/place.ts";
import { placeAt } from "../../src/geometry/transform.ts";
import type { Gpu } from "../../src/gpu/device.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { formatCount, msFigure } from "../../src/report/figures/format.ts";
import { figuresTable, tableText } from "../../src/report/text/table.ts";
import { median } from "../../src/study/statistics.ts";
import { Random } from "../../src/scene/random.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { Casters } from "../../src/shadows/casters/casters.ts";
import { ShadowPass } from "../../src/shadows/shadow_pass.ts";
import { Study } from "../../src/study/study.ts";
import { framesOf } from "../../src/study/timing/frames.ts";
import { timeInterleaved } from "../../src/study/timing/timing.ts";
import { shotOf } from "../../src/views/shots.ts";

const FIGURES = [50, 200, 800];
const INSTANCES = [1e3, 1e5];
const LEVEL_TRIANGLES = [1e5, 1e6];
/** The changes in one timed batch. */
const BATCH = 200;

const ratioOf = (a: number, b: number): string => (a / b).toFixed(2);

/** `exact` in the crowd, with every figure walking and with all of them frozen. The camera moves in both. */
export async function figuresTableText(gpu: Gpu, samples: number): Promise<string> {
  const rows = [];
  for (const count of FIGURES) {
    note(`Timing a crowd of ${count}`);
    const scene = crowd(count);
    const shot = shotOf(scene, {});
    using owner = new DisposableStack();
    // Each has a stage of its own, or the frozen figures would first have to be put back.
    const contestants = [];
    for (const each of [shot, (frame: number) => shot(frame)]) {
      const study = owner.use(await Study.open(gpu, scene));
      const renderer = owner.use(await Renderer.create(study.stage, resolveSettings({ preset: "exact" })));
      await renderer.picture(shot(0));
      contestants.push({ clock: study.clock, frames: framesOf(renderer, [each]) });
    }
    const [moving, frozen] = await timeInterleaved(
      contestants[0].clock,
      contestants.map(({ frames }) => frames),
      samples,
    );
    rows.push([
      formatCount(count),
      ...(["frameMs", "encodeMs"] as const).flatMap((key) => [
        msFigure(moving[key]),
        msFigure(frozen[key]),
        ratioOf(moving[key], frozen[key]),
      ]),
    ]);
  }
  return tableText(
    figuresTable(["Figures", "Moving ms", "Frozen ms", "Ratio", "CPU, moving", "CPU, frozen", "Ratio"], rows),
  );
}

/** Gives a function that times `BATCH` changes of each kind, in microseconds each: by itself, and with its upload. */
function changesAmong(gpu: Gpu, count: number, owner: DisposableStack): () => Promise<number[]> {
  const casters = owner.use(new Casters(gpu.device, instanceField(count)));
  const { tlas, traced: { rays: _built } } = casters;
  const random = new Random(1);
  const { min, max } = tlas.bounds;
  const anywhere = () => placeAt([random.between(min[0], max[0]), 0, random.between(min[2], max[2])]);
  const added: number[] = [];
  const kinds = [
    () => added.push(casters.addInstance(0, anywhere())),
    () => tlas.move(random.pick(added), anywhere()),
    () => tlas.removeInstance(added.pop()!),
  ];
  const update = () => {
    const encoder = gpu.device.createCommandEncoder();
    casters.update(encoder);
    gpu.device.queue.submit([encoder.finish()]);
  };
  update();
  return async () => {
    const times = [];
    for (const change of kinds) {
      await gpu.device.queue.onSubmittedWorkDone();
      let calls = 0;
      const start = performance.now();
      for (let i = 0; i < BATCH; i++) {
        calls -= performance.now();
        change();
        calls += performance.now();
        update();
      }
      times.push(...[calls, performance.now() - start].map((ms) => 1000 * ms / BATCH));
    }
    return times;
  };
}

export async function instancesTableText(gpu: Gpu, samples: number): Promise<string> {
  using owner = new DisposableStack();
  note("Timing changes to one instance");
  const timers = INSTANCES.map((count) => changesAmong(gpu, count, owner));
  const times = timers.map((): number[][] => []);
  for (let sample = 0; sample < samples; sample++) {
    for (const [i, timer] of timers.entries()) times[i].push(await timer());
  }
  const names = ["Add", "Move", "Remove"].flatMap((kind) => [kind, `${kind}, with its upload`]);
  const rows = names.map((name, kind) => {
    const [few, many] = times.map((batches) => median(batches.map((batch) => batch[kind])));
    return [name, few.toFixed(1), many.toFixed(1), ratioOf(many, few)];
  });
  return tableText(
    figuresTable(["One instance", ...INSTANCES.map((count) => `µs among ${formatCount(count)}`), "Ratio"], rows),
  );
}

/** Adds terrain to an empty pass, and watches how long the program's thread is ever held. */
export async function levelTableText(gpu: Gpu): Promise<string> {
  const rows = [];
  for (const count of LEVEL_TRIANGLES) {
    note(`Adding a level of ${formatCount(count)} triangles`);
    const { meshes } = denseTerrain(count);
    using pass = new ShadowPass(gpu.device, placeMeshes([]), { preset: "exact" });
    const start = performance.now();
    for (const mesh of meshes) pass.addInstance(pass.addMesh(mesh), mat4d.identity());
    const added = performance.now();
    let last = added, longest = 0;
    const watch = setInterval(() => longest = Math.max(longest, -last + (last = performance.now())));
    await pass.ready.finally(() => clearInterval(watch));
    rows.push([formatCount(count), msFigure(added - start), msFigure(longest), ((last - start) / 1000).toFixed(1)]);
  }
  return tableText(figuresTable(["Triangles added", "Adding ms", "Longest pause ms", "Ready after s"], rows));
}
