// `drop-in`: SundialShadowNode beside CSMShadowNode, in the same three.js renderer with the same materials.
import { command, type DrawFlags, sceneFrom } from "../../src/cli/flags.ts";
import { note, print, runProgram, warn, withoutSeparator } from "../../src/cli/terminal.ts";
import * as parse from "../../src/cli/values.ts";
import { instanceField } from "../../src/demos/scaling.ts";
import { Gpu } from "../../src/gpu/device.ts";
import { percentFigure, significant, timeFigure } from "../../src/report/figures/format.ts";
import { SOFTWARE_NOTE } from "../../src/report/figures/wording.ts";
import { figuresTable, plainText, tableText } from "../../src/report/text/table.ts";
import type { Scene } from "../../src/scene/scene.ts";
import { median } from "../../src/study/statistics.ts";
import { Study } from "../../src/study/study.ts";
import { STEPS } from "../../src/study/timing/frames.ts";
import { Recording } from "../../src/study/timing/recording.ts";
import { timeInterleaved } from "../../src/study/timing/timing.ts";
import { shotOf } from "../../src/views/shots.ts";
import { Entrant } from "./entrant.ts";
import { type Draw, moving, warmUp } from "./movement.ts";
import { plainScene } from "./plain_scene.ts";
import { setupOf, withViewFlags } from "./setup.ts";
import { sundialSun } from "./three/lights.ts";
import { csm } from "./three/peers.ts";
import { openRig } from "./three/rig.ts";

const RIVAL_MAPS = { cascades: 4, mapSize: 2048 };
const OURS = {
  "Sundial, hard": { sunAngle: 0, antialias: "off" },
  "Sundial, default": { sunAngle: 0.53, antialias: "on" },
} as const;
/** A field of this many things, each an object of its own. */
const OBJECTS = 10_000;

interface DropInFlags extends DrawFlags {
  rounds: number;
}

/** The CPU's time for a frame. It is only recorded, since a software adapter makes a second submission wait. */
async function cpuMsOf(gpu: Gpu, draw: Draw): Promise<number> {
  const times = [];
  for (let step = 0; step <= STEPS; step++) {
    using recording = new Recording(gpu.device);
    const start = performance.now();
    recording.record(() => draw(step));
    times.push(performance.now() - start);
    await gpu.checked(() => recording.submit());
    await gpu.device.queue.onSubmittedWorkDone();
  }
  return median(times);
}

async function tableFor(gpu: Gpu, scene: Scene, flags: DropInFlags, instancing: boolean): Promise<string> {
  await using owned = new AsyncDisposableStack();
  const shot = shotOf(scene, flags);
  const study = owned.use(await Study.open(gpu, plainScene(scene, flags.time ?? 0, warn), flags.size));
  const { stage, clock } = study;
  const setup = { ...setupOf(stage, Array.from({ length: STEPS + 1 }, (_, step) => shot(step))), ...RIVAL_MAPS };

  // Its biases change its error and not its time, so a short search is enough.
  const rival = owned.use(new Entrant(csm, setup, (mask) => study.scoreMask(shot, mask)));
  const tried = [];
  for (const start of csm.space(setup).starts) tried.push({ start, ...await rival.score({ ...start, instancing }) });
  const [best] = tried.sort((a, b) => a.meanError - b.meanError);
  const choice = { ...best.start, instancing };
  const rows = [{ name: "CSMShadowNode, 4 × 2048²", score: best as Awaited<ReturnType<Study["scoreMask"]>> }];
  const draws: Draw[] = [owned.use(await rival.runner(choice)).draw];

  for (const [name, sampling] of Object.entries(OURS)) {
    const open = async (mask: boolean) => {
      const sun = sundialSun(sampling);
      const rig = owned.use(await openRig(setup, sun, choice, mask));
      await gpu.checked(() => rig.draw(setup.cameras[0]));
      await sun.ready();
      await gpu.checked(() => rig.draw(setup.cameras[0]));
      return rig;
    };
    rows.push({ name, score: await study.scoreMask(shot, await (await open(true)).canvas.readGrey(), sampling) });
    const rig = await open(false);
    draws.push((step) => rig.draw(setup.cameras[step]));
  }

  for (const draw of draws) await warmUp(clock, draw);
  const timings = await timeInterleaved(clock, draws.map(moving), flags.rounds);
  const cpuMs: number[] = [];
  for (const draw of draws) cpuMs.push(await cpuMsOf(gpu, draw));
  return tableText(figuresTable(
    ["Shadow", "Frame ms", "Speed", "CPU ms", "Wrong %", "Mean error %"],
    rows.map(({ name, score: { wrong, meanError } }, i) => [
      name,
      timeFigure(timings[i]),
      `${significant(timings[0].frameMs / timings[i].frameMs, 3, 2)}×`,
      significant(cpuMs[i], 3, 1),
      ...[wrong, meanError].map(percentFigure),
    ]),
  ));
}

async function dropIn(names: string[], flags: DropInFlags): Promise<void> {
  const scenes = [];
  for (const name of names.length > 0 ? names : ["street", "yard", "forest", "objects"]) {
    const isField = name === "objects";
    scenes.push({ name, isField, scene: isField ? instanceField(OBJECTS) : await sceneFrom(name, flags) });
  }
  let adapter;
  for (const { name, isField, scene } of scenes) {
    note(`${plainText(name)}: scoring and timing`);
    using gpu = await Gpu.open(flags);
    adapter = gpu.adapter;
    print(`${plainText(name)}\n${await tableFor(gpu, scene, flags, !isField)}`);
  }
  print(
    "Errors are against the truth for a hard sun, except the default's, whose truth has its own sun and anti-aliasing.",
  );
  print(`Adapter: ${plainText(adapter!.name)}.${adapter!.software ? ` ${SOFTWARE_NOTE}` : ""}`);
}

await runProgram(() =>
  withViewFlags(command("drop-in", "Time and score SundialShadowNode beside CSMShadowNode"))
    .argument("[scenes...]", "Built-in names, .gltf or .glb files, or objects (default: street yard forest objects)")
    .option("--rounds <count>", "How many times each is timed", parse.count("rounds", 1000), 9)
    .action(dropIn)
    .parseAsync(withoutSeparator(Deno.args), { from: "user" })
);
