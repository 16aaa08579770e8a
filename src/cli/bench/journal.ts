// A run in progress lives in a folder of its own, so that it keeps its finished rows and harms no earlier results.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { writeWhole } from "../../files.ts";
import type { AdapterInfo } from "../../gpu/device.ts";
import type { Picture } from "../../render/stage.ts";
import { encodePng } from "../../report/draw/png.ts";
import { readJson } from "../../json_file.ts";
import { type Results, RESULTS_VERSION, type Row, type RowKey } from "../../study/results/results.ts";
import { readResults, resultsJson } from "../../study/results/results_file.ts";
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

const rowsOf = ({ scenes, configurations }: BenchJob): RowKey[] =>
  scenes.flatMap(({ scene }) => configurations.map(({ name, settings }) => ({ name, scene: scene.name, settings })));

export class Journal {
  private constructor(readonly folder: string, readonly results: Results) {}

  /** Starts a run afresh. */
  static async begin(job: BenchJob, args: string[], adapter: AdapterInfo): Promise<Journal> {
    const journal = new Journal(unfinishedFolder(job.flags.outDir), {
      version: RESULTS_VERSION,
      adapter,
      runtime: { deno: Deno.version.deno, os: Deno.build.os, arch: Deno.build.arch, sundial: VERSION },
      commit: await currentCommit(),
      date: new Date().toISOString(),
      size: [...job.size],
      scenes: job.scenes.map(({ scene: { name }, fingerprint, shots }) => ({ name, fingerprint, views: shots.length })),
      rows: [],
    });
    await journal.save();
    await writeWhole(join(journal.folder, "arguments.json"), JSON.stringify(args) + "\n");
    return journal;
  }

  /** Goes on with the run in the job's folder. Throws if its rows do not belong with those still to come. */
  static async reopen(job: BenchJob, adapter: AdapterInfo): Promise<Journal> {
    const folder = unfinishedFolder(job.flags.outDir);
    const results = await readResults(join(folder, "results.json"));
    const planned = new Set(rowsOf(job).map((key) => JSON.stringify(key)));
    const differences = {
      "adapter": results.adapter.name !== adapter.name,
      "commit": results.commit !== await currentCommit(),
      "scene, view or size":
        `${results.scenes.map((scene) => scene.fingerprint)}` !== `${job.scenes.map((scene) => scene.fingerprint)}`,
      "grid of settings": results.rows.some(({ name, scene, settings }) =>
        !planned.has(JSON.stringify({ name, scene, settings }))
      ),
    };
    const [different] = Object.entries(differences).find(([, differs]) => differs) ?? [];
    if (!different) return new Journal(folder, results);
    throw new InputError(
      `--resume cannot go on: the run in ${folder} had another ${different}. ` +
        "Give --resume alone to repeat its flags, or leave it out to start again.",
    );
  }

  /** The job's rows that are still to be measured. */
  remaining(job: BenchJob): RowKey[] {
    const done = new Set(this.results.rows.map(({ scene, name }) => JSON.stringify([scene, name])));
    return rowsOf(job).filter(({ scene, name }) => !done.has(JSON.stringify([scene, name])));
  }

  /** Stores a picture, and returns its path relative to the results. */
  async addImage(picture: Picture, ...name: string[]): Promise<string> {
    const path = `images/${fileNameOf(...name)}.png`;
    await writeWhole(join(this.folder, path), await encodePng(picture));
    return path;
  }

  addRow(row: Row): Promise<void> {
    this.results.rows.push(row);
    return this.save();
  }

  save(): Promise<void> {
    return writeWhole(join(this.folder, "results.json"), resultsJson(this.results));
  }
}
