// `bench`: checks the job, runs the `deno bench` suite on it, and writes the results.
import { join } from "node:path";
import type { Command } from "commander";
import { thoseThatFit } from "../engines/model/memory.ts";
import { GpuError } from "../errors.ts";
import { checkWritable } from "../files.ts";
import { Gpu } from "../gpu/device.ts";
import { adapterTitle } from "../report/figures/wording.ts";
import { resultsText } from "../report/text/results_table.ts";
import { type BenchFlags, benchFlags, jobFrom } from "./bench/job.ts";
import { Journal, type Place, unfinishedArgs } from "./bench/journal.ts";
import { runSuite } from "./bench/launch.ts";
import { publish, TEXT_FILES } from "./bench/publish.ts";
import { checkTurns, leave } from "./bench/turns.ts";
import { EXIT, note, print, warn, withoutSeparator } from "./terminal.ts";

/** Flags that say where results go, rather than what to measure. */
const BOOKKEEPING = ["outDir", "resume", "verbose", "json"];

/** The arguments to run with. `--resume` with nothing else to say repeats those of the interrupted run. */
async function argsFor(flags: BenchFlags, command: Command): Promise<{ args: string[]; resuming: boolean }> {
  const given = withoutSeparator(Deno.args.slice(1));
  const earlier = await unfinishedArgs(flags.outDir);
  if (!earlier && flags.resume) {
    warn(`There is no interrupted run in ${flags.outDir}, so this one starts from the beginning.`);
  }
  if (earlier && !flags.resume) warn(`Starting again. To keep the samples of an interrupted run, give --resume.`);
  if (!earlier || !flags.resume) return { args: given.filter((arg) => arg !== "--resume"), resuming: false };
  const alone = command.args.length === 0 &&
    Object.keys(flags).every((key) => BOOKKEEPING.includes(key) || command.getOptionValueSource(key) !== "cli");
  return { args: alone ? [...earlier, "--out-dir", flags.outDir] : given, resuming: true };
}

/** Windows has no signals. A process that is ended by Ctrl-C, or by closing its console, exits with this code. */
const CONTROL_C_EXIT = "code 0xC000013A";
/** The ways in which a person ends the suite. Any other end is Deno's or the driver's doing. */
const ASKED_TO_STOP = ["SIGINT", "SIGTERM", "SIGHUP", CONTROL_C_EXIT];

/** How a process ended. Windows's own codes are known by their hexadecimal form. */
const causeOf = ({ signal, code }: Deno.CommandStatus): string =>
  signal ?? `code ${code >>> 0 > 255 ? `0x${(code >>> 0).toString(16).toUpperCase()}` : code}`;

/** Says where a suite stopped early, and what is kept. A row that has killed Deno twice is skipped from then on. */
async function stopped(journal: Journal, status: Deno.CommandStatus, before?: Place): Promise<never> {
  const place = await journal.readPlace();
  const kept = journal.results.rows.length;
  const next = `${kept} scored rows and the samples so far are kept in ${journal.folder}; --resume goes on from them.`;
  const code = await journal.readExitCode() ?? status.code;
  // With these codes the suite has already said why.
  if ([EXIT.badInput, EXIT.gpu, EXIT.bug].includes(code)) {
    if (place) note(`The suite stopped at the row "${place.name}" of ${place.scene}.`);
    if (kept > 0) note(next);
    Deno.exit(code);
  }
  const cause = causeOf(status);
  if (!place) throw new GpuError(`The suite stopped with ${cause}. ${next}`);
  const again = before?.scene === place.scene && before.name === place.name && before.deaths > 0;
  const died = !ASKED_TO_STOP.includes(cause);
  await journal.markPlace({ ...place, deaths: Number(died) });
  if (died && again) {
    const { settings } = journal.job.configurations.find(({ name }) => name === place.name)!;
    const row = { name: place.name, scene: place.scene, settings, skipped: `Deno died on it twice, with ${cause}.` };
    journal.ledgers.find(({ scene }) => scene === place.scene)!.add(row);
    await journal.save();
  }
  const advice = !died ? "" : again ? " That row is now skipped." : " If it dies there again, that row is skipped.";
  throw new GpuError(`The suite stopped with ${cause} at the row "${place.name}" of ${place.scene}. ${next}${advice}`);
}

async function measure(flags: BenchFlags, command: Command): Promise<void> {
  const { args, resuming } = await argsFor(flags, command);
  const job = await jobFrom(args);
  const { outDir, verbose, json } = flags;
  for (const name of Object.keys(TEXT_FILES)) await checkWritable(join(outDir, name));
  using gpu = await Gpu.open(job.flags);
  // A sweep skips what the adapter cannot hold, but one with nothing left is bad input.
  thoseThatFit(job.configurations.map(({ settings }) => settings), gpu.device.limits);
  const begun = resuming ? await Journal.reopen(job, gpu.adapter) : await Journal.begin(job, args, gpu.adapter);
  const before = await begun.readPlace();
  await begun.markExitCode(null);
  const rows = job.scenes.length * job.configurations.length;
  note(`Measuring ${rows} rows in ${job.samples} rounds at ${job.size.join("×")} on ${adapterTitle(gpu.adapter)}`);
  const status = begun.complete ? undefined : await runSuite(["--resume", ...args]);

  const journal = await Journal.reopen(job, gpu.adapter);
  if (status && (!journal.complete || await journal.readPlace())) await stopped(journal, status, before);
  note("Drawing the sheets, the chart and the page");
  const results = await publish(gpu, journal).catch((error) => {
    note(`Every sample is kept in ${journal.folder}, and --resume writes the results from them.`);
    throw error;
  });
  if (status && verbose && !json) print(new TextDecoder().decode(status.stdout));
  const colour = Deno.stdout.isTerminal() && !Deno.noColor;
  print(json ? JSON.stringify(results) : `\n${resultsText(results, { verbose, colour })}`);
  note(`Wrote ${join(outDir, "report.html")}, with results.json, results.md, results.csv and images beside it`);
}

async function bench(_scenes: string[], flags: BenchFlags, command: Command): Promise<void> {
  if (flags.takeTurns === undefined) return await measure(flags, command);
  await checkTurns(flags.takeTurns);
  await measure(flags, command).finally(() => leave(flags.takeTurns!));
}

export const benchCommand: Command = benchFlags().action(bench);
