// Configurations side by side on one view: their times, and their pictures with the truth.
import { CapacityError } from "../../errors.ts";
import type { Truth } from "../../render/reference.ts";
import { Renderer } from "../../render/renderer.ts";
import type { Picture } from "../../render/stage.ts";
import type { Shot } from "../../scene/shots.ts";
import type { Settings } from "../../settings/settings.ts";
import { mapBytes } from "../../shadows/maps/storage.ts";
import { ErrorTally } from "../accuracy/metrics.ts";
import type { Accuracy } from "../results/results.ts";
import type { Study } from "../study.ts";
import { framesOf, timeInterleaved } from "../timing/timing.ts";

/** A configuration with its time, or with the reason that the adapter cannot hold it. */
export type TimedCell = { name: string; settings: Settings } & ({ frameMs: number } | { skipped: string });

export type PicturedCell =
  | { name: string; settings: Settings; skipped: string }
  | Accuracy & {
    name: string;
    settings: Settings;
    frameMs: number;
    shadowBytes: number;
    lit: Picture;
    mask: Uint8Array;
    truth: Truth;
  };

/** Configurations are timed in turn while their maps together take no more than this. */
const GROUP_BYTES = 2 ** 30;

export async function timeCells(
  study: Study,
  shot: Shot,
  configurations: readonly { name: string; settings: Settings }[],
  options: { samples: number; reuse: boolean },
): Promise<TimedCell[]> {
  const cells: TimedCell[] = [];
  while (cells.length < configurations.length) {
    using group = new DisposableStack();
    const rivals: { cell: { frameMs: number }; renderer: Renderer }[] = [];
    for (let bytes = 0; bytes < GROUP_BYTES && cells.length < configurations.length;) {
      const { name, settings } = configurations[cells.length];
      const cell = { name, settings, frameMs: NaN };
      try {
        rivals.push({ cell, renderer: group.use(await Renderer.create(study.stage, settings)) });
        cells.push(cell);
        bytes += mapBytes(settings);
      } catch (error) {
        if (!(error instanceof CapacityError)) throw error;
        cells.push({ name, settings, skipped: error.message });
      }
    }
    const frames = rivals.map(({ renderer }) => framesOf(renderer, [shot], options.reuse));
    const timings = await timeInterleaved(study.clock, frames, options.samples);
    rivals.forEach(({ cell }, i) => cell.frameMs = timings[i].frameMs);
  }
  return cells;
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
    const truth = await study.truth(shot, cell.settings.sunAngle);
    const { visibility: mask } = await renderer.mask(shot(0));
    const { accuracy } = new ErrorTally().add(mask, truth.mask);
    const { shadowBytes } = renderer;
    pictured.push({ ...cell, ...accuracy, shadowBytes, mask, truth, lit: await renderer.relight() });
  }
  return { truth: await study.truth(shot, cells[0].settings.sunAngle), cells: pictured };
}
