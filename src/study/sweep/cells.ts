// Configurations side by side on one view: their times, and their pictures with the truth.
import { type Config, instancingOf, samplingOf } from "../../engines/config.ts";
import { CapacityError } from "../../errors.ts";
import type { Truth } from "../../render/reference.ts";
import { Renderer } from "../../render/renderer.ts";
import type { Picture } from "../../render/stage.ts";
import type { Shot } from "../../views/shots.ts";
import { type Timed, timesIn } from "../results/costs.ts";
import type { Score, ShadowTiming } from "../results/results.ts";
import type { Study } from "../study.ts";
import { shadowTimingOf, timeInRounds } from "../timing/timing.ts";
import { bareName } from "./ledger.ts";
import { sampleOf, SceneBench } from "./scene_bench.ts";
import type { Configuration } from "./sweep.ts";

/** What a sheet says of a configuration's time. */
export type CellTime = Omit<Timed, "samples"> & Partial<ShadowTiming>;

/** A configuration with its time, or with the reason that the adapter cannot hold it. */
export type TimedCell = { name: string; settings: Config } & (CellTime | { skipped: string });

export type PicturedCell =
  | { name: string; settings: Config; skipped: string }
  | Score & CellTime & {
    name: string;
    settings: Config;
    shadowBytes: number;
    lit: Picture;
    mask: Uint8Array;
    truth: Truth;
  };

/** Times configurations in rounds, as a bench does. Those that are the same are timed once. */
export async function timeCells(
  study: Study,
  shot: Shot,
  configurations: readonly Configuration[],
  options: { samples: number; reuse: boolean },
): Promise<TimedCell[]> {
  const distinct = configurations.filter(({ sameAs }) => !sameAs);
  using bench = await SceneBench.open(study, [shot], distinct.map(({ settings }) => settings), options.reuse);
  const rivals = new Map(distinct.map(({ name, settings }) => [name, () => bench.heat(settings)]));
  for (const instancing of distinct.map(({ settings }) => instancingOf(settings))) {
    rivals.set(bareName(instancing), () => bench.bareHeat(instancing));
  }
  const skipped = new Map<string, string>();
  const timings = await timeInRounds([...rivals.keys()], options.samples, async (rival) => {
    try {
      return await sampleOf(await rivals.get(rival)!());
    } catch (error) {
      if (!(error instanceof CapacityError)) throw error;
      skipped.set(rival, error.message);
    }
  });
  return configurations.map(({ name, settings, sameAs = name }) => {
    if (skipped.has(sameAs)) return { name, settings, skipped: skipped.get(sameAs)! };
    const timing = timings.get(sameAs)!;
    const shadows = shadowTimingOf(timing, timings.get(bareName(instancingOf(settings)))!);
    return { name, settings, ...timesIn(timing), ...shadows };
  });
}

/** Draws and scores each cell. `truth` is for the first cell's sun; a cell whose sun is another size has its own. */
export async function pictureCells(study: Study, shot: Shot, cells: readonly TimedCell[]) {
  const pictured: PicturedCell[] = [];
  for (const cell of cells) {
    if ("skipped" in cell) {
      pictured.push(cell);
      continue;
    }
    using renderer = await Renderer.create(study.stage, cell.settings);
    const tally = study.tally();
    const { mask: { visibility: mask }, lit, truth } = await study.draw(renderer, shot, tally);
    pictured.push({ ...cell, ...tally.score, shadowBytes: renderer.shadowBytes, mask, truth, lit });
  }
  return { truth: await study.truth(shot, samplingOf(cells[0].settings)), cells: pictured };
}
