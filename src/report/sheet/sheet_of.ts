import { caveatsFor, modelOf } from "../../engines/caveats.ts";
import type { Truth } from "../../render/reference.ts";
import { type Timed, timeKeyOf } from "../../study/results/costs.ts";
import type { Study } from "../../study/study.ts";
import { type Axis, titleOfAxis } from "../../study/sweep/axes.ts";
import { pictureCells, type TimedCell } from "../../study/sweep/cells.ts";
import type { Shot } from "../../views/shots.ts";
import { formatMs } from "../figures/format.ts";
import { adapterTitle, clockLines } from "../figures/wording.ts";
import type { Sheet } from "./sheet.ts";

const asShown = ({ lit, mask }: Truth): Sheet["truth"] => ({ lit, mask: mask.visibility, scored: mask.scored });

/** A card has room for one time, so where that is the GPU's, the CPU's are given here. */
function clockNotes(cells: readonly Timed[]): string[] {
  if (timeKeyOf(cells) === "frameMs") return clockLines(cells);
  const times = cells.map(({ encodeMs }) => encodeMs!);
  const range = [...new Set([Math.min(...times), Math.max(...times)].map(formatMs))].join(" to ");
  return [`The CPU holds these frames back, taking ${range} for each, so the times are the GPU's own.`];
}

/**
 * Draws `cells`, which vary along `axes`, at the start of `shot`. `figures` has all that the sheet says of them, and no
 * pixels.
 */
export async function sheetOf(study: Study, shot: Shot, cells: readonly TimedCell[], axes: readonly Axis[]) {
  const { scene, size, gpu } = study.stage;
  const drawn = await pictureCells(study, shot, cells);
  const sheet: Sheet = {
    title: `${scene.name}: ${axes.map(titleOfAxis).join(" and ")}`,
    subtitle: `${size.join("×")} on ${adapterTitle(gpu.adapter)}`,
    notes: [
      ...clockNotes(cells.filter((cell) => "frameMs" in cell)),
      ...caveatsFor(cells.map(({ settings }) => settings)),
    ],
    columns: axes.at(-1)!.values.length,
    truth: asShown(drawn.truth),
    cells: drawn.cells.map((cell) =>
      "skipped" in cell ? { ...cell, label: cell.name } : { ...cell, label: cell.name, truth: asShown(cell.truth) }
    ),
  };
  const figures = drawn.cells.map((cell) => {
    if ("skipped" in cell) return cell;
    const { lit: _lit, mask: _mask, truth: _truth, ...rest } = cell;
    return { ...rest, ...modelOf(cell.settings) };
  });
  return { sheet, figures };
}
