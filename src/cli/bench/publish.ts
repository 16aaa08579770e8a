// Turns a finished journal into the bench's files, and only then puts them in place of the earlier ones.
import { join } from "node:path";
import { InputError } from "../../errors.ts";
import { fileProblem, writeWhole } from "../../files.ts";
import type { Gpu } from "../../gpu/device.ts";
import { drawChart } from "../../report/chart/chart.ts";
import { reportPage } from "../../report/page/page.ts";
import { drawSheet } from "../../report/sheet/sheet.ts";
import { sheetOf } from "../../report/sheet/sheet_of.ts";
import { resultsCsv, resultsMarkdown } from "../../report/text/results_table.ts";
import { actionBenchmarkJson, bencherJson } from "../../report/trackers.ts";
import { isMeasured, type Results } from "../../study/results/results.ts";
import { resultsJson } from "../../study/results/results_file.ts";
import { Study } from "../../study/study.ts";
import { titleOfAxis } from "../../study/sweep/axes.ts";
import { sourceAt } from "../report.ts";
import type { BenchJob, BenchScene } from "./job.ts";
import { fileNameOf, type Journal } from "./journal.ts";

type Files = Record<string, string | Uint8Array>;

/** What every bench writes besides its pictures, in order. `folder` holds the images that the results name. */
export const TEXT_FILES: Record<string, (results: Results, folder: string) => string | Promise<string>> = {
  "report.html": (results, folder) => reportPage([sourceAt(folder, "results.json", results)]),
  "results.md": resultsMarkdown,
  "results.csv": resultsCsv,
  "action-benchmark.json": actionBenchmarkJson,
  "bencher.json": bencherJson,
  "results.json": resultsJson,
};

async function picturesOf(gpu: Gpu, job: BenchJob, { scene, shots }: BenchScene, results: Results): Promise<Files> {
  const rows = results.rows.filter((row) => row.scene === scene.name);
  if (!rows.some(isMeasured)) return {};
  const files: Files = { [`${fileNameOf(scene.name, "chart")}.png`]: await drawChart(results, scene.name) };
  using study = await Study.open(gpu, scene, job.size);
  for (const { axis, rows: names } of job.sheets) {
    const cells = names.map((name) => rows.find((row) => row.name === name)!);
    const { sheet } = await sheetOf(study, shots[0], cells, [axis]);
    const subtitle = `${sheet.subtitle}. Error is for this view; time is the mean of all ${shots.length}.`;
    const name = fileNameOf(scene.name, ...titleOfAxis(axis).split("-"));
    files[`${name}.png`] = await drawSheet(shots.length > 1 ? { ...sheet, subtitle } : sheet);
  }
  return files;
}

export async function publish(gpu: Gpu, { job, folder, results }: Journal): Promise<Results> {
  const files: Files = {};
  const { outDir } = job.flags;
  for (const scene of job.scenes) Object.assign(files, await picturesOf(gpu, job, scene, results));
  for (const [name, write] of Object.entries(TEXT_FILES)) files[name] = await write(results, folder);
  const images = [
    ...results.scenes.map((scene) => scene.truthImage),
    ...results.rows.filter(isMeasured).map((row) => row.image),
  ];
  // Copied rather than moved, so that the journal stays whole until all is in place.
  for (const image of new Set(images.filter((image) => image !== undefined))) {
    const bytes = await Deno.readFile(join(folder, image)).catch((error) => {
      throw new InputError(
        `Cannot read ${join(folder, image)}: ${fileProblem(error)}. Run the bench again without --resume.`,
      );
    });
    await writeWhole(join(outDir, image), bytes);
  }
  for (const [name, data] of Object.entries(files)) await writeWhole(join(outDir, name), data);
  // Windows cannot remove a file that is open. The run is finished all the same once its arguments are gone.
  await Deno.remove(folder, { recursive: true }).catch(() =>
    Deno.remove(join(folder, "arguments.json")).catch(() => {})
  );
  return results;
}
