// `deno task scaling`: how frame time, load time and memory follow the size of the world, and of what is in view.
import { join } from "node:path";
import process from "node:process";
import { Option } from "commander";
import { command } from "../src/cli/flags.ts";
import { note, print, ROOT, runProgram } from "../src/cli/terminal.ts";
import * as parse from "../src/cli/values.ts";
import { overviewCamera } from "../src/demos/kit/cameras.ts";
import { denseTerrain, instanceField } from "../src/demos/scaling.ts";
import { GpuError } from "../src/errors.ts";
import { Gpu } from "../src/gpu/device.ts";
import { Renderer } from "../src/render/renderer.ts";
import { formatCount, mibFigure, msFigure, significant } from "../src/report/figures/format.ts";
import { adapterTitle } from "../src/report/figures/wording.ts";
import { figuresTable, tableText } from "../src/report/text/table.ts";
import type { Scene } from "../src/scene/scene.ts";
import { resolveSettings } from "../src/settings/resolve.ts";
import { Study } from "../src/study/study.ts";
import { gridOf } from "../src/study/sweep/sweep.ts";
import { framesOf } from "../src/study/timing/frames.ts";
import { timeInterleaved } from "../src/study/timing/timing.ts";
import { shotOf } from "../src/views/shots.ts";
import { viewOf } from "../src/views/views.ts";
import { figuresTableText, instancesTableText, levelTableText } from "./scaling/changes.ts";

/** The same scenes, seen whole from outside. */
const inView = (build: (count: number) => Scene) => (count: number): Scene => {
  const scene = build(count);
  return { ...scene, cameras: [overviewCamera(viewOf({ ...scene, cameras: [] }, { camera: "overview" }).camera)] };
};

/** The field of instances, with a mesh of its own for each. */
function meshField(count: number): Scene {
  const { meshes, instanceMeshes, ...rest } = instanceField(count);
  const own = Array.from(instanceMeshes, (mesh) => ({ ...meshes[mesh] }));
  return { ...rest, meshes: own, instanceMeshes: instanceMeshes.map((_, i) => i) };
}

const SERIES = [
  { unit: "Instances", build: instanceField, counts: [1e3, 1e4, 1e5, 1e6] },
  { unit: "Unique triangles", build: denseTerrain, counts: [1e5, 5e5, 1e6, 5e6] },
  { unit: "Instances in view", build: inView(instanceField), counts: [1e3, 1e4, 1e5] },
  { unit: "Triangles in view", build: inView(denseTerrain), counts: [1e5, 5e5, 2e6] },
  { unit: "Meshes in view", build: inView(meshField), counts: [1e3, 3e3, 1e4] },
];

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** Builds a scene and draws its first frame. */
async function load(gpu: Gpu, scene: Scene, owner: DisposableStack) {
  const shot = shotOf(scene, {});
  const study = owner.use(await Study.open(gpu, scene));
  const renderer = owner.use(await Renderer.create(study.stage, resolveSettings()));
  await renderer.picture(shot(0));
  return { study, renderer, frames: framesOf(renderer, [shot]) };
}

/** Runs in a process of its own, whose peak memory is then that of one scene. */
async function printLoadFigures(gpu: Gpu, [series, count]: number[]): Promise<void> {
  using owner = new DisposableStack();
  const start = performance.now();
  const { study: { stage }, renderer } = await load(gpu, SERIES[series].build(count), owner);
  const loadSeconds = secondsSince(start);
  const peak = 1024 * process.resourceUsage().maxRSS;
  const draws = (await renderer.shadows.readStats()).reduce((sum, cascade) => sum + cascade.draws, stage.cameraDraws);
  const raysStart = performance.now();
  const { bytes } = await gpu.checked(() => {
    const { traced } = stage.casters;
    const { table } = traced.rays;
    stage.submit((encoder) => traced.update(encoder));
    return table;
  });
  const [loading, rays] = [loadSeconds, secondsSince(raysStart)].map((seconds) => significant(seconds, 2, 2));
  print(JSON.stringify([`${draws}`, loading, mibFigure(peak), rays, mibFigure(bytes)]));
}

async function loadFigures(series: number): Promise<string[][]> {
  const { unit, counts } = SERIES[series];
  const figures = [];
  for (const count of counts) {
    note(`Loading ${formatCount(count)} ${unit.toLowerCase()}`);
    const args = [
      "run",
      "-RES",
      "--config",
      join(ROOT, "deno.json"),
      import.meta.filename!,
      "--load",
      `${series},${count}`,
    ];
    const { success, stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
    if (!success) throw new GpuError("That load failed.");
    figures.push(JSON.parse(new TextDecoder().decode(stdout)));
  }
  return figures;
}

async function seriesTable(gpu: Gpu, series: number, figures: string[][], samples: number): Promise<string> {
  using owner = new DisposableStack();
  const { unit, build, counts } = SERIES[series];
  const loaded = [];
  note(`Timing frames by ${unit.toLowerCase()}`);
  for (const count of counts) loaded.push(await load(gpu, build(count), owner));
  const timings = await timeInterleaved(loaded[0].study.clock, loaded.map(({ frames }) => frames), samples);
  const rows = counts.map((count, i) => {
    const { frameMs, encodeMs } = timings[i];
    return [
      formatCount(count),
      msFigure(frameMs),
      (frameMs / timings[0].frameMs).toFixed(2),
      msFigure(encodeMs),
      ...figures[i],
    ];
  });
  const titles = [unit, "Frame ms", "× the first", "CPU ms", "Draws", "Load s", "Peak MiB", "BVH s", "BVH MiB"];
  return tableText(figuresTable(titles, rows));
}

async function sweep(gpu: Gpu): Promise<string> {
  const scene = instanceField(1000);
  const shots = [shotOf(scene, {})];
  const rows: string[][] = [];
  using study = await Study.open(gpu, scene, [640, 360]);
  const grid = gridOf([], [
    { name: "lambda", values: [0.1, 0.3, 0.5, 0.7, 0.9] },
    { name: "fit", values: ["tight", "samples"] },
    { name: "cascades", values: [1, 2, 3, 4, 8] },
    { name: "mapSize", values: [256, 512, 1024, 2048] },
  ]);
  note(`A sweep of ${grid.length} configurations`);
  for (const [i, { settings }] of grid.entries()) {
    {
      using renderer = await Renderer.create(study.stage, settings);
      await study.assess(renderer, shots);
    }
    await gpu.device.queue.onSubmittedWorkDone();
    if ((i + 1) % 40 === 0) rows.push([`${i + 1}`, mibFigure(Deno.memoryUsage().rss)]);
  }
  return tableText(figuresTable(["Configurations", "Process MiB"], rows));
}

async function changeTables(gpu: Gpu, samples: number): Promise<string[]> {
  return [await figuresTableText(gpu, samples), await instancesTableText(gpu, samples), await levelTableText(gpu)];
}

function report(gpu: Gpu, tables: string[]): void {
  print([...tables, `Adapter: ${adapterTitle(gpu.adapter)}`].map((text) => text.trimEnd()).join("\n\n"));
}

await runProgram(async () => {
  const flags = command("scaling", "Measure cost against the size of the world, and of what is in view")
    .option("--samples <count>", "Timed batches for each size", parse.count("samples", 1000), 15)
    .option("--changes", "Measure only what changes to the scene cost")
    .addOption(new Option("--load <series,count>").argParser((text) => text.split(",").map(Number)).hideHelp())
    .parse(Deno.args, { from: "user" }).opts<{ samples: number; changes?: true; load?: number[] }>();
  using gpu = await Gpu.open();
  if (flags.load) return await printLoadFigures(gpu, flags.load);
  if (flags.changes) return report(gpu, await changeTables(gpu, flags.samples));
  // A child's peak memory starts from its parent's, so these come before this process grows.
  const figures = [];
  for (const series of SERIES.keys()) figures.push(await loadFigures(series));
  const tables = [await sweep(gpu)];
  for (const series of SERIES.keys()) tables.push(await seriesTable(gpu, series, figures[series], flags.samples));
  report(gpu, [...tables, ...await changeTables(gpu, flags.samples)]);
});
