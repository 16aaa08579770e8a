// `compare`: configurations side by side with the truth, on one sheet.
import type { Command } from "commander";
import { engineIn, type Override, samplingOf } from "../engines/config.ts";
import { ENGINES } from "../engines/engines.ts";
import { CapacityError, InputError } from "../errors.ts";
import { checkWritable, writeWhole } from "../files.ts";
import { percentFigure } from "../report/figures/format.ts";
import { costColumns } from "../report/figures/wording.ts";
import { drawSheet, drawSheetGif, type Sheet } from "../report/sheet/sheet.ts";
import { sheetOf } from "../report/sheet/sheet_of.ts";
import { figuresTable, tableText } from "../report/text/table.ts";
import { axesFrom, type Axis, type TypedAxis } from "../study/sweep/axes.ts";
import { timeCells } from "../study/sweep/cells.ts";
import { gridOf, isAboutCache, withRepeatsMarked } from "../study/sweep/sweep.ts";
import { filmOf, shotOf } from "../views/shots.ts";
import { DEFAULT_SIZE } from "../views/views.ts";
import { type DrawFlags, overridesFrom, varyOption, warnOfIdleSettings } from "./flags.ts";
import { sceneCommand, setUp } from "./set_up.ts";
import { note, print, Progress } from "./terminal.ts";
import * as parse from "./values.ts";
import { warnOfBlindView } from "./view_remarks.ts";

interface CompareFlags extends DrawFlags {
  vary?: TypedAxis[];
  out: string;
  crop?: Sheet["crop"];
  frames: number;
  json?: boolean;
}

const MAX_CELLS = 64;
const SAMPLES = 4;
const GIF_FRAME_MS = 80;

/** Three presets; or for an engine, three ways to place its splits. */
function defaultAxis(overrides: readonly Override[]): Axis {
  const engine = engineIn(overrides);
  if (!engine) return { name: "preset", values: ["textbook", "balanced", "exact"] };
  const { split } = ENGINES[engine].sweep;
  // Once the user has set something, that is what they want to see.
  const untouched = overrides.every(({ set = {} }) => Object.keys(set).length === 0);
  return untouched ? { ...split, parameter: true } : { name: "engine", values: [engine] };
}

function figuresText(figures: Awaited<ReturnType<typeof sheetOf>>["figures"]): string {
  const costs = costColumns(figures.filter((cell) => "frameMs" in cell));
  const titles = ["Configuration", ...costs.titles, "False shadow %", "False light %", "Mean error %"];
  const rows = figures.map((cell) =>
    "skipped" in cell
      ? [cell.name, cell.skipped]
      : [cell.name, ...costs.cellsOf(cell), ...[cell.falseShadow, cell.falseLight, cell.meanError].map(percentFigure)]
  );
  return tableText(figuresTable(titles, rows));
}

async function compare(name: string | undefined, flags: CompareFlags): Promise<void> {
  const { vary, crop, out, size = DEFAULT_SIZE } = flags;
  const overrides = await overridesFrom(flags);
  const axes = vary ? axesFrom(vary, overrides) : [defaultAxis(overrides)];
  const grid = withRepeatsMarked(gridOf(overrides, axes, MAX_CELLS));
  if (crop && (crop.x >= size[0] || crop.y >= size[1])) {
    throw new InputError(`--crop starts at ${crop.x},${crop.y}, outside the ${size.join("×")} image. Move it inside.`);
  }
  await checkWritable(out);
  using opened = await setUp(name, flags, shotOf);
  const { scene, views: shot, gpu, study } = opened;
  warnOfIdleSettings(grid.map(({ settings }) => settings));
  warnOfBlindView(await study.blindViews([shot], samplingOf(grid[0].settings)), scene, flags);
  note(`Timing ${grid.length} configurations`);
  const cells = await timeCells(study, shot, grid, { samples: SAMPLES, reuse: isAboutCache(overrides, axes) });
  if (cells.every((cell) => "skipped" in cell)) throw new CapacityError(cells[0].skipped);
  const { sheet, figures } = await sheetOf(study, shot, cells, axes);

  async function* film(): AsyncGenerator<Sheet> {
    const progress = new Progress(flags.frames);
    for (const [i, view] of filmOf(scene, flags, flags.frames, GIF_FRAME_MS / 1000).entries()) {
      yield { ...i === 0 ? sheet : (await sheetOf(study, () => view, cells, axes)).sheet, crop };
      progress.step("frames");
    }
  }
  await writeWhole(
    out,
    /\.gif$/i.test(out) ? await drawSheetGif(film(), GIF_FRAME_MS) : await drawSheet({ ...sheet, crop }),
  );
  note(`Wrote ${out}`);
  if (flags.json) print(JSON.stringify({ scene: scene.name, size, adapter: gpu.adapter, rows: figures }));
  else print([figuresText(figures).trimEnd(), "", sheet.subtitle, ...sheet.notes!].join("\n"));
}

export const compareCommand: Command = sceneCommand(
  "compare",
  "Draw a labelled sheet of configurations beside the truth",
  (own) =>
    own
      .addOption(
        varyOption(
          "A setting, a parameter or `engine`, and its values; may be repeated (default: preset=textbook,balanced,exact)",
        ),
      )
      .option(
        "--out <file>",
        "The sheet; a .gif follows the camera's path",
        parse.path("out", ".png", ".gif"),
        "sheet.png",
      )
      .option("--crop <x,y,w,h>", "The pixels to magnify (default: where the cells differ most)", parse.crop)
      .option("--frames <count>", "The frames of a .gif", parse.count("frames", 1000), 24)
      .option("--json", "Print the figures as one line of JSON"),
).action(compare);
