// The bench's flags, and the work that they describe. The command and the suite that it starts both read them.
import { type Command, Option } from "commander";
import { BUILT_IN_SCENES } from "../../demos/mod.ts";
import { DEFAULT_SCENE } from "../../load/load.ts";
import type { Scene } from "../../scene/scene.ts";
import { fingerprintOf } from "../../study/results/fingerprint.ts";
import { axesFrom, type TypedAxis } from "../../study/sweep/axes.ts";
import { type BenchPlan, DEPTHS, planBench } from "../../study/sweep/bench_plan.ts";
import { isAboutCache } from "../../study/sweep/sweep.ts";
import { type Shot, shotsFor } from "../../views/shots.ts";
import type { Size } from "../../views/views.ts";
import { command, type DrawFlags, overridesFrom, SCENE_HELP, sceneFrom, varyOption, withDrawFlags } from "../flags.ts";
import * as parse from "../values.ts";

export interface BenchFlags extends DrawFlags {
  scene?: string[];
  vary?: TypedAxis[];
  quick?: boolean;
  full?: boolean;
  samples?: number;
  views?: number;
  outDir: string;
  resume?: boolean;
  takeTurns?: string;
  verbose?: boolean;
  json?: boolean;
}

export interface BenchScene {
  scene: Scene;
  shots: Shot[];
  fingerprint: string;
}

export interface BenchJob extends BenchPlan {
  flags: BenchFlags;
  scenes: BenchScene[];
  size: Size;
  samples: number;
  reuse: boolean;
}

export const benchFlags = (): Command =>
  withDrawFlags(
    command("bench", "Measure the time, memory and error of many configurations, with `deno bench`")
      .argument("[scenes...]", "The same as --scene")
      .option("--scene <scene>", `${SCENE_HELP}; may be repeated`, parse.repeated(String))
      .addOption(varyOption("A setting and its values, in place of the standard grids and presets; may be repeated"))
      .addOption(new Option("--quick", "A smaller grid, at 640x360").conflicts("full"))
      .option("--full", "Every built-in scene, with more views and samples")
      .option(
        "--samples <count>",
        "Exactly this many samples of each row, with no more for close calls",
        parse.count("samples", 1000, 2),
      )
      .option(
        "--views <count>",
        "Views to take along a camera's path, or round a scene with no camera",
        parse.count("views", 32),
      )
      .option("--out-dir <folder>", "Where the results go", "out")
      .option("--resume", "Go on from the samples that an interrupted run took")
      .option("--take-turns <folder>", "Alternate samples with another bench that names the same new folder")
      .option("--verbose", "Also print every row's figures, and `deno bench`'s own table")
      .option("--json", "Print the results as one line of JSON"),
  );

/** Checks the arguments and loads the scenes. `quiet` is for a process that is not the first to do so. */
export async function jobFrom(args: string[], quiet = false): Promise<BenchJob> {
  const parsed = benchFlags().parse(args, { from: "user" });
  const flags = parsed.opts<BenchFlags>();
  const depth = DEPTHS[flags.quick ? "quick" : flags.full ? "full" : "standard"];
  const overrides = await overridesFrom(flags);
  const vary = flags.vary && axesFrom(flags.vary, overrides);
  const plan = planBench(depth, overrides, vary);
  const { size = depth.size, samples = depth.samples, views = depth.views } = flags;
  const named = [...flags.scene ?? [], ...parsed.args];
  const scenes: BenchScene[] = [];
  for (const name of new Set(named.length > 0 ? named : flags.full ? Object.keys(BUILT_IN_SCENES) : [DEFAULT_SCENE])) {
    const loaded = await sceneFrom(name, flags, quiet);
    // Files of the same name are told apart by their paths.
    const scene = scenes.some(({ scene }) => scene.name === loaded.name) ? { ...loaded, name } : loaded;
    const shots = shotsFor(scene, { ...flags, size }, views).main;
    scenes.push({ scene, shots, fingerprint: fingerprintOf(scene, shots, size) });
  }
  return { ...plan, flags, scenes, size, samples, reuse: isAboutCache(overrides, vary) };
}
