// Sentences that the tables, the chart and the page share.
import type { AdapterInfo } from "../../gpu/device.ts";
import type { Recommendation } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow, type Results, type Row } from "../../study/results/results.ts";
import { unsteadiness } from "../../study/timing/load.ts";
import { formatBytes, formatMs, formatPercent } from "./format.ts";

export const FRONTIER_MARK = "★";
export const FRONTIER_NOTE = "No other row beats it on time, memory and error together.";
export const SOFTWARE_NOTE =
  "This is a software adapter: a CPU stands in for the GPU, so its times say little about real hardware.";
export const NO_PASSES_NOTE = "GPU time by pass is blank, because this adapter has no timestamp queries.";
export const ERROR_NOTE = "Wrong is the share of scored pixels on the wrong side of one half against ray-traced " +
  "truth: false shadow plus false light.";

/** The adapter's name, and whether it is software. */
export function adapterTitle({ name, software }: AdapterInfo): string {
  return software ? `${name} (software)` : name;
}

/** A commit's hash cut short, with any suffix kept. */
export function shortCommit(commit: string): string {
  return commit.replace(/^([0-9a-f]{8})[0-9a-f]+/, "$1");
}

/** The image size, versions, commit and day of a run. */
export function runFacts({ size, runtime, commit, date }: Results): string {
  return [
    size.join("×"),
    `Sundial ${runtime.sundial}`,
    `Deno ${runtime.deno} on ${runtime.os} ${runtime.arch}`,
    ...commit ? [`commit ${shortCommit(commit)}`] : [],
    date.slice(0, 10),
  ].join(" · ");
}

/** A row's three costs: "12.3 ms, 16 MiB, 0.211% wrong". */
export function costsOf(row: Pick<MeasuredRow, "frameMs" | "shadowBytes" | "wrong">): string {
  return `${formatMs(row.frameMs)}, ${formatBytes(row.shadowBytes)}, ${formatPercent(row.wrong)} wrong`;
}

/** The recommended rows with their titles, the best trade-off first. */
export function picksOf({ best, fastest, mostAccurate }: Recommendation): { title: string; row: MeasuredRow }[] {
  return [
    { title: "Best trade-off", row: best },
    { title: "Fastest", row: fastest },
    { title: "Most accurate", row: mostAccurate },
  ];
}

/** A warning, if the machine's speed changed while the rows were timed. */
export function loadLines(rows: readonly Row[]): string[] {
  const swing = unsteadiness(rows.filter(isMeasured));
  if (!swing) return [];
  return [
    `The time of a fixed workload swung by ${
      swing.toFixed(1)
    }× during these rows, so close times cannot be ranked. A row whose ` +
    "load is above 1 was timed in a slow spell. The compare command times its rows interleaved.",
  ];
}

/** A sentence for each skipped row, with its reason. */
export function skipLines(rows: readonly Row[]): string[] {
  return rows.flatMap((row) => isMeasured(row) ? [] : [`Skipped ${row.name}: ${row.skipped}`]);
}
