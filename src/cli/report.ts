// `report`: one page from one or more runs.
import { dirname, isAbsolute, join, relative } from "node:path";
import type { Command } from "commander";
import { checkWritable, writeWhole } from "../files.ts";
import { reportPage, type ResultsSource } from "../report/page/page.ts";
import type { Results } from "../study/results/results.ts";
import { readResults } from "../study/results/results_file.ts";
import { command } from "./flags.ts";
import { note } from "./terminal.ts";
import * as parse from "./values.ts";

/** A result file may come from anyone, so its images are read only from within its own folder. */
export function sourceAt(folder: string, label: string, results: Results): ResultsSource {
  async function readInside(path: string): Promise<Uint8Array | undefined> {
    const file = await Deno.realPath(join(folder, path));
    const within = relative(await Deno.realPath(folder), file);
    const inside = !/^\.\.([/\\]|$)/.test(within) && !isAbsolute(within);
    return inside && (await Deno.stat(file)).isFile ? await Deno.readFile(file) : undefined;
  }
  return { label, results, readImage: (path) => readInside(path).catch(() => undefined) };
}

async function report(paths: string[], { out }: { out: string }): Promise<void> {
  const sources = [];
  for (const path of paths) sources.push(sourceAt(dirname(path), path, await readResults(path)));
  await checkWritable(out);
  await writeWhole(out, await reportPage(sources));
  note(`Wrote ${out}`);
}

export const reportCommand: Command = command("report", "Write one HTML page from one or more result files")
  .argument("<results...>", "The results.json files")
  .option("--out <file>", "The page", parse.path("out", ".html", ".htm"), "report.html")
  .action(report);
