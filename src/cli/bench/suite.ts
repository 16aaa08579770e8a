// The `deno bench` suite: a group for each round, and in it a benchmark for each row, beside the frame without shadows.
import { setTimeout } from "node:timers/promises";
import { samplingOf } from "../../engines/config.ts";
import { checkFits } from "../../engines/model/memory.ts";
import { CapacityError, messageOf } from "../../errors.ts";
import { Gpu } from "../../gpu/device.ts";
import { plainText } from "../../report/text/table.ts";
import { Study } from "../../study/study.ts";
import { type Heat, SceneBench } from "../../study/sweep/scene_bench.ts";
import { explain, note, Progress } from "../terminal.ts";
import { jobFrom } from "./job.ts";
import { Journal } from "./journal.ts";
import { type Entry, Rounds } from "./rounds.ts";
import { Turns } from "./turns.ts";

/** Without --verbose, a scene reports its progress in about this many lines. */
const PROGRESS_LINES = 8;

/** Deno adds calls of its own until 10 ms have gone by, so each call is made to last longer than that. */
const LEAST_CALL_MS = 12;

/** Deno turns an exit within a benchmark into one more failed benchmark, and goes on to the next. */
const stop = (): void => Deno.kill(Deno.pid, "SIGTERM");

async function openRounds(gpu: Gpu, journal: Journal, index: number): Promise<Rounds> {
  const { job, head } = journal;
  const { scene, shots } = job.scenes[index];
  const ledger = journal.ledgers[index];
  const study = await Study.open(gpu, scene, job.size);
  const sampling = samplingOf(job.configurations[0].settings);
  const { lit } = await study.truth(shots[0], sampling);
  head.scenes[index].truthImage = await journal.addImage(lit, scene.name, "truth");
  head.scenes[index].blindViews = await study.blindViews(shots, sampling);
  const held = job.configurations.filter(({ name, settings, sameAs }) => {
    try {
      checkFits(settings, gpu.device.limits);
      return !sameAs;
    } catch (error) {
      if (!(error instanceof CapacityError)) throw error;
      ledger.add({ name, scene: scene.name, settings, skipped: error.message });
    }
  });
  const bench = await SceneBench.open(study, shots, held.map(({ settings }) => settings), job.reuse);
  const rows = job.configurations.filter(({ sameAs }) => !sameAs);
  const scored = rows.filter(({ name }) => ledger.has(name)).length;
  let progress: Progress;
  return new Rounds(journal, ledger, bench, (name, round) => {
    progress ??= new Progress(rows.length, scored, job.flags.verbose ? rows.length : PROGRESS_LINES);
    progress.step(`${scene.name}, round ${round + 1} of ${job.samples}: ${name}`);
  });
}

/** `turn` runs each piece of work, and `after` follows the last. */
function register(entry: Entry, rounds: Rounds, turn: Turns["take"], after: () => Promise<void>): void {
  const { bench: { batch, batches }, ledger: { scene } } = rounds;
  const parent = Deno.ppid;
  let heat: Heat | undefined;

  /** Deno leaves the first call out of its figures, and makes `n` + 1 more. Gives whether this was the last. */
  async function iterate(watch: Deno.BenchContext): Promise<boolean> {
    // A suite that outlived its command would race the next `--resume` for the journal. Windows ends it by itself.
    if (Deno.ppid !== parent) stop();
    const sample = await heat?.next(watch);
    heat ??= await entry.prepare();
    if (sample) await entry.record(sample);
    return !!sample;
  }

  const fail = (error: unknown) => rounds.journal.markExitCode(explain(error)).finally(stop);

  Deno.bench({
    name: plainText(`${scene}, ${entry.name} (${batch} frame${batch > 1 ? "s" : ""})`),
    group: plainText(`${scene}, round ${entry.round + 1}`),
    baseline: entry.baseline,
    n: batches - 1,
    // Deno awaits only a function that is declared async.
    async fn(watch) {
      try {
        // The last call keeps the turn, or Deno's work between benchmarks would fall in the other's timed batch.
        const [done] = await Promise.all([turn(() => iterate(watch)), setTimeout(LEAST_CALL_MS)]);
        if (done) await after();
      } catch (error) {
        if (error instanceof CapacityError && rounds.ledger.skipped(entry.name)) await after().catch(fail);
        else await fail(error);
        // Deno's table must not show a time for this row.
        throw `skipped: ${messageOf(error)}`;
      }
    },
  });
}

/** `args` are those of the `bench` command. */
export async function registerSuite(args: string[]): Promise<void> {
  const job = await jobFrom(args, true);
  const { resume, takeTurns, samples } = job.flags;
  const gpu = await Gpu.open(job.flags);
  const journal = resume ? await Journal.reopen(job, gpu.adapter) : await Journal.begin(job, args, gpu.adapter);
  const scenes: { rounds: Rounds; entries: Entry[] }[] = [];
  for (const index of job.scenes.keys()) {
    const rounds = await openRounds(gpu, journal, index);
    scenes.push({ rounds, entries: rounds.entries() });
  }
  const fresh = journal.ledgers.every(({ takes }) => takes.length === 0);
  const turns = takeTurns === undefined ? undefined : new Turns(takeTurns);
  const pair = await turns?.meet("start");
  journal.head.turns = fresh ? pair : undefined;
  await journal.save();
  const turn: Turns["take"] = (work) => turns ? turns.take(work) : work();
  const lastOfAll = scenes.flatMap(({ entries }) => entries).at(-1);

  for (const { rounds, entries } of scenes) {
    const finishScene = async () => {
      // Samples that only one of two benches took would have no counterpart.
      if (samples === undefined && !turns) {
        await rounds.settleCloseCalls((rows) =>
          note(`${rounds.ledger.scene}: further samples for ${rows} close calls`)
        );
      }
      await journal.markPlace();
      await journal.save();
      rounds.bench[Symbol.dispose]();
      rounds.bench.study[Symbol.dispose]();
    };
    for (const entry of entries) {
      register(entry, rounds, turn, async () => {
        if (entry === entries.at(-1)) await turn(finishScene);
        // The command goes on to draw its sheets, which must not slow the other's last samples.
        if (entry === lastOfAll) await turns?.meet("end");
      });
    }
  }
}
