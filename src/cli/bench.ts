// `bench`: checks the job, runs the `deno bench` suite on it, and writes the results.
import { join } from "node:path";
import type { Command } from "commander";
import { GpuError } from "../errors.ts";
import { checkWritable } from "../files.ts";
import { adapterTitle } from "../report/figures/wording.ts";
import { resultsText } from "../report/text/results_table.ts";
import { thoseThatFit } from "../shadows/maps/storage.ts";
import { type BenchFlags, benchFlags, jobFrom } from "./bench/job.ts";
import { Journal, unfinishedArgs, unfinishedFolder } from "./bench/journal.ts";
import { runSuite } from "./bench/launch.ts";
import { publish } from "./bench/publish.ts";
import { gpuFrom } from "./flags.ts";
import { EXIT, note, print, warn, withoutSeparator } from "./terminal.ts";

/** Flags that say where results go, rather than what to measure. */
const BOOKKEEPING = ["outDir", "resume", "json"];

/** The arguments to run with. `--resume` with nothing else to say repeats those of the interrupted run. */
async function argsFor(flags: BenchFlags, command: Command): Promise<{ args: string[]; resuming: boolean }> {
  const given = withoutSeparator(Deno.args.slice(1));
  const earlier = await unfinishedArgs(flags.outDir);
  if (!earlier && flags.resume) {
    warn(`There is no interrupted run in ${flags.outDir}, so this one starts from the beginning.`);
  }
  if (earlier && !flags.resume) warn(`Starting again. To keep the rows of an interrupted run, give --resume.`);
  if (!earlier || !flags.resume) return { args: given.filter((arg) => arg !== "--resume"), resuming: false };
  const alone = command.args.length === 0 &&
    Object.keys(flags).every((key) => BOOKKEEPING.includes(key) || command.getOptionValueSource(key) !== "cli");
  return { args: alone ? [...earlier, "--out-dir", flags.outDir] : given, resuming: true };
}

async function bench(_scenes: string[], flags: BenchFlags, command: Command): Promise<void> {
  const { args, resuming } = await argsFor(flags, command);
  const job = await jobFrom(args);
  const { outDir } = flags;
  await checkWritable(join(outDir, "results.json"));
  using gpu = await gpuFrom(job.flags);
  // A sweep skips what the adapter cannot hold, but one with nothing left is bad input.
  thoseThatFit(job.configurations.map(({ settings }) => settings), gpu.device.limits);
  const rows = (resuming ? await Journal.reopen(job, gpu.adapter) : await Journal.begin(job, args, gpu.adapter))
    .remaining(job);
  note(`Measuring ${rows.length} rows at ${job.size.join("×")} on ${adapterTitle(gpu.adapter)}`);
  const status = rows.length > 0 ? await runSuite(["--resume", ...args]) : undefined;

  const journal = await Journal.reopen(job, gpu.adapter);
  if (status && journal.remaining(job).length > 0) {
    const kept = `${journal.results.rows.length} finished rows are kept in ${
      unfinishedFolder(outDir)
    }; --resume goes on from them.`;
    // With these codes the suite has already said why.
    if (![EXIT.badInput, EXIT.gpu, EXIT.bug].includes(status.code)) {
      throw new GpuError(`The suite stopped with ${status.signal ?? `code ${status.code}`}. ${kept}`);
    }
    if (journal.results.rows.length > 0) note(kept);
    Deno.exit(status.code);
  }
  note("Drawing the sheets, the chart and the page");
  const results = await publish(gpu, job, journal);
  if (status && !flags.json) print(new TextDecoder().decode(status.stdout));
  print(flags.json ? JSON.stringify(results) : `\n${resultsText(results)}`);
  note(`Wrote ${join(outDir, "report.html")}, with results.json, results.md, results.csv and images beside it`);
}

export const benchCommand: Command = benchFlags().action(bench);
