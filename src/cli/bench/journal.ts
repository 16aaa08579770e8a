// A run in progress lives in a folder of its own, so that it keeps its finished rows and harms no earlier results.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { writeWhole } from "../../files.ts";
import type { AdapterInfo } from "../../gpu/device.ts";
import { readJson } from "../../json_file.ts";
import type { Picture } from "../../render/stage.ts";
import { encodePng } from "../../report/draw/png.ts";
import { type Results, RESULTS_VERSION, type Row } from "../../study/results/results.ts";
import { readResults, resultsJson } from "../../study/results/results_file.ts";
import { Ledger, type RoundTake } from "../../study/sweep/ledger.ts";
import { VERSION } from "../../version.ts";
import type { BenchJob } from "./job.ts";

export const unfinishedFolder = (outDir: string): string => join(outDir, "unfinished");

/** A name that is safe on any file system, and differs whenever the text does. */
export function fileNameOf(...parts: string[]): string {
  const text = parts.join(" ").replaceAll("×", "x");
  const plain = text.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  if (/^[a-z0-9 ]{1,80}$/.test(text)) return plain;
  return `${plain.slice(0, 80)}-${createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 6)}`
    .replace(/^-+|-(?=-)/g, "");
}

async function currentCommit(): Promise<string | null> {
  try {
    const { success, stdout } = await new Deno.Command("git", { args: ["rev-parse", "HEAD"] }).output();
    return success ? new TextDecoder().decode(stdout).trim() : null;
  } catch {
    return null;
  }
}

/** The arguments of the interrupted run in `outDir`, if there is one. */
export async function unfinishedArgs(outDir: string): Promise<string[] | undefined> {
  const path = join(unfinishedFolder(outDir), "arguments.json");
  return z.array(z.string()).safeParse(await readJson(path, "a list of arguments").catch(() => undefined)).data;
}

const figure = z.number().nonnegative();
/** What an unfinished results.json holds besides: for each scene, its samples as they were taken. */
const TAKES = z.array(z.array(z.object({
  rival: z.string(),
  round: figure,
  frameMs: z.number().positive(),
  encodeMs: figure,
  gpuMs: z.number().positive().optional(),
  passMs: z.record(z.string(), figure).optional(),
})));

/** The row that the suite is at, and how many times before Deno has died there. */
const PLACE = z.object({ scene: z.string(), name: z.string(), deaths: figure });
export type Place = z.infer<typeof PLACE>;

export class Journal {
  /** One for each of the job's scenes. */
  readonly ledgers: Ledger[];

  private constructor(readonly job: BenchJob, readonly head: Omit<Results, "rows">, rows: Row[], takes: RoundTake[][]) {
    this.ledgers = job.scenes.map(({ scene: { name } }, i) =>
      new Ledger(name, job.configurations, rows.filter(({ scene }) => scene === name), takes[i])
    );
  }

  get folder(): string {
    return unfinishedFolder(this.job.flags.outDir);
  }

  /** Starts a run afresh. */
  static async begin(job: BenchJob, args: string[], adapter: AdapterInfo): Promise<Journal> {
    const head: Journal["head"] = {
      version: RESULTS_VERSION,
      adapter,
      runtime: { deno: Deno.version.deno, os: Deno.build.os, arch: Deno.build.arch, sundial: VERSION },
      commit: await currentCommit(),
      date: new Date().toISOString(),
      size: [...job.size],
      scenes: job.scenes.map(({ scene: { name }, fingerprint, shots }) => ({ name, fingerprint, views: shots.length })),
    };
    const journal = new Journal(job, head, [], []);
    await journal.save();
    await journal.markPlace();
    await writeWhole(join(journal.folder, "arguments.json"), JSON.stringify(args) + "\n");
    return journal;
  }

  /** Goes on with the run in the job's folder. Throws if its rows do not belong with those still to come. */
  static async reopen(job: BenchJob, adapter: AdapterInfo): Promise<Journal> {
    const folder = unfinishedFolder(job.flags.outDir);
    const { rows, takes, ...head }: Results & { takes?: unknown } = await readResults(join(folder, "results.json"));
    const planned = new Set(job.configurations.map(({ name, settings }) => JSON.stringify([name, settings])));
    const taken = TAKES.safeParse(takes).data;
    const differences = {
      "release": !taken,
      "adapter": head.adapter.name !== adapter.name,
      "commit": head.commit !== await currentCommit(),
      "scene, view or size":
        `${head.scenes.map((scene) => scene.fingerprint)}` !== `${job.scenes.map((scene) => scene.fingerprint)}`,
      "grid of settings": rows.some(({ name, settings }) => !planned.has(JSON.stringify([name, settings]))),
    };
    const [different] = Object.entries(differences).find(([, differs]) => differs) ?? [];
    if (!different) return new Journal(job, head, rows, taken!);
    throw new InputError(
      `--resume cannot go on: the run in ${folder} had another ${different}. ` +
        "Give --resume alone to repeat its flags, or leave it out to start again.",
    );
  }

  get results(): Results {
    return { ...this.head, rows: this.ledgers.flatMap((ledger) => ledger.rows) };
  }

  /** Whether every row has all its samples. */
  get complete(): boolean {
    const rounds = Array.from({ length: this.job.samples }, (_, round) => round);
    return this.ledgers.every((ledger) => rounds.every((round) => ledger.due(round).length === 0));
  }

  /** Stores a picture, and returns its path relative to the results. */
  async addImage(picture: Picture, ...name: string[]): Promise<string> {
    const path = `images/${fileNameOf(...name)}.png`;
    await writeWhole(join(this.folder, path), await encodePng(picture));
    return path;
  }

  /** Notes where the suite is, for the command to read if Deno dies there; or, given nothing, that it is at no row. */
  markPlace(place?: Place): Promise<void> {
    return writeWhole(join(this.folder, "place.json"), JSON.stringify(place ?? null));
  }

  async readPlace(): Promise<Place | undefined> {
    return PLACE.safeParse(await readJson(join(this.folder, "place.json"), "a place").catch(() => undefined)).data;
  }

  /** Notes the code that the suite wants the command to exit with. Within a benchmark it cannot exit with one itself. */
  markExitCode(code: number | null): Promise<void> {
    return writeWhole(join(this.folder, "exit.json"), JSON.stringify(code));
  }

  async readExitCode(): Promise<number | undefined> {
    return figure.safeParse(await readJson(join(this.folder, "exit.json"), "a code").catch(() => undefined)).data;
  }

  save(): Promise<void> {
    const unfinished = { ...this.results, takes: this.ledgers.map(({ takes }) => takes) };
    return writeWhole(join(this.folder, "results.json"), resultsJson(unfinished));
  }
}
