// Registers one `Deno.bench` for each row. An iteration is one batch of frames, and is also one of the row's samples.
import { CapacityError, messageOf } from "../../errors.ts";
import type { Gpu } from "../../gpu/device.ts";
import { withoutShadows } from "../../render/reference.ts";
import { Renderer } from "../../render/renderer.ts";
import { costsOf } from "../../report/figures/wording.ts";
import { plainText } from "../../report/text/table.ts";
import { checkMapsFit } from "../../shadows/maps/storage.ts";
import type { RowKey } from "../../study/results/results.ts";
import { Study } from "../../study/study.ts";
import { type Bench, RowTrial } from "../../study/sweep/row_trial.ts";
import { Calibration } from "../../study/timing/calibration.ts";
import { gpuFrom } from "../flags.ts";
import { explain, Progress } from "../terminal.ts";
import { type BenchJob, type BenchScene, jobFrom } from "./job.ts";
import { Journal } from "./journal.ts";

interface Run {
  journal: Journal;
  progress: Progress;
  samples: number;
}

async function openBench(gpu: Gpu, { scene, shots }: BenchScene, job: BenchJob, journal: Journal): Promise<Bench> {
  const study = await Study.open(gpu, scene, job.size);
  const { sunAngle } = job.configurations[0].settings;
  const { lit } = await study.truth(shots[0], sunAngle);
  journal.results.scenes.find(({ name }) => name === scene.name)!.truthImage = await journal.addImage(
    lit,
    scene.name,
    "truth",
  );
  // No row is faster than a frame without shadows, so a batch that is long enough for that suits them all.
  const floor = withoutShadows(study.stage);
  const batch = await study.clock.batchSize((frame) => floor(shots[frame % shots.length](0)), shots.length);
  return { study, shots, batch, reuse: job.reuse, calibration: new Calibration(study.clock) };
}

async function skip({ journal, progress }: Run, key: RowKey, error: CapacityError): Promise<void> {
  await journal.addRow({ ...key, skipped: error.message });
  progress.step(`${key.name}: skipped. ${error.message}`);
}

/** Deno turns an exit within a benchmark into one more failed benchmark, and goes on to the next. */
const stop = (): void => Deno.kill(Deno.pid, "SIGTERM");

function register(run: Run, bench: Bench, key: RowKey): void {
  const parent = Deno.ppid;
  let renderer: Renderer | undefined, trial: RowTrial, calls = 0;

  async function iterate(watch: Deno.BenchContext): Promise<void> {
    // A suite that outlived its command would race the next `--resume` for the journal.
    if (Deno.ppid !== parent) stop();
    // Deno leaves the first call out of its figures, and makes `n` + 1 more.
    const call = calls++;
    if (call === 0 || call > run.samples) {
      renderer = await Renderer.create(bench.study.stage, key.settings);
      trial = await RowTrial.begin(bench, renderer);
    }
    if (call > 0) await trial.sample(watch);
    if (call === run.samples) {
      const { row, picture } = trial.finish(key);
      await run.journal.addRow({ ...row, image: await run.journal.addImage(picture, key.scene, key.name) });
      run.progress.step(`${key.scene}, ${key.name}: ${costsOf(row)}`);
    }
    if (call >= run.samples) renderer![Symbol.dispose]();
  }

  Deno.bench({
    name: plainText(`${key.scene}, ${key.name} (${bench.batch} frame${bench.batch > 1 ? "s" : ""})`),
    n: run.samples - 1,
    // Deno awaits only a function that is declared async.
    async fn(watch) {
      try {
        await iterate(watch);
      } catch (error) {
        renderer?.[Symbol.dispose]();
        if (error instanceof CapacityError) await skip(run, key, error);
        else {
          explain(error);
          stop();
        }
        // Deno's table must not show a time for this row.
        throw `skipped: ${messageOf(error)}`;
      }
    },
  });
}

/** `args` are those of the `bench` command. */
export async function registerSuite(args: string[]): Promise<void> {
  const job = await jobFrom(args, true);
  const gpu = await gpuFrom(job.flags);
  const journal = job.flags.resume
    ? await Journal.reopen(job, gpu.adapter)
    : await Journal.begin(job, args, gpu.adapter);
  const remaining = journal.remaining(job);
  const done = journal.results.rows.length;
  const run = { journal, samples: job.samples, progress: new Progress(done + remaining.length, done) };
  for (const [name, keys] of Map.groupBy(remaining, (key) => key.scene)) {
    const bench = await openBench(gpu, job.scenes.find(({ scene }) => scene.name === name)!, job, journal);
    for (const key of keys) {
      try {
        checkMapsFit(key.settings, gpu.device.limits);
        register(run, bench, key);
      } catch (error) {
        if (!(error instanceof CapacityError)) throw error;
        await skip(run, key, error);
      }
    }
  }
}
