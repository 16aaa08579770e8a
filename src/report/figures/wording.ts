// Sentences that the tables, the chart and the page share.
import type { AdapterInfo } from "../../gpu/device.ts";
import {
  cannotRank,
  type ErrorKey,
  NEGLIGIBLE,
  type Timed,
  type TimeKey,
  timeKeyOf,
} from "../../study/results/costs.ts";
import { type Recommendation, TIME_PER_HALVING } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow, type Results, type Row } from "../../study/results/results.ts";
import { unsteadiness } from "../../study/timing/load.ts";
import {
  flipFigure,
  formatBytes,
  formatMs,
  formatPercent,
  mibFigure,
  msFigure,
  percentFigure,
  timeFigure,
} from "./format.ts";

export const FRONTIER_MARK = "★";
export const FRONTIER_NOTE =
  "No other row beats it on time, memory and error together; times whose intervals meet are ties.";
export const SOFTWARE_NOTE =
  "This is a software adapter: a CPU stands in for the GPU, so its times say little about real hardware.";
export const NO_PASSES_NOTE =
  "GPU time by pass is blank, because this adapter has no timestamp queries that can be used.";
export const GPU_TIME_NOTE =
  "The CPU holds these frames back, so they are compared by the GPU's own time, with the CPU's beside it.";
const NO_RANKING_NOTE = "The CPU sets the pace of these frames, and the GPU's own time could not be measured, " +
  "so the times cannot rank the rows. Try a larger --size.";

/** What each figure that can rank rows by time is called. */
export const TIMES: Readonly<Record<TimeKey, string>> = { frameMs: "Frame", gpuMs: "GPU" };

/** What a reader must be told of the times of `rows`, if anything. */
export const clockLines = (rows: readonly Timed[]): string[] =>
  timeKeyOf(rows) === "gpuMs" ? [GPU_TIME_NOTE] : cannotRank(rows) ? [NO_RANKING_NOTE] : [];

export const ERROR_NOTE =
  "FLIP is how different the frame looks from the ray-traced truth, from 0 to 1. Wrong is the " +
  "share of scored pixels on the wrong side of one half: false shadow plus false light.";

/** What each figure that can rank rows is called, and how it is written. */
export const ERRORS: Readonly<Record<ErrorKey, { title: string; unit: string; text(value: number): string }>> = {
  flip: { title: "FLIP", unit: "", text: (flip) => `FLIP ${flipFigure(flip)}` },
  wrong: { title: "Wrong pixels", unit: "%", text: (wrong) => `${formatPercent(wrong)} wrong` },
};

/** How `recommend` picks the best trade-off. */
export function recommendationRule(key: ErrorKey): string {
  const slower = Math.round((TIME_PER_HALVING - 1) * 100);
  return `The best trade-off accepts a frame up to ${slower}% slower for each halving ` +
    `of the error, down to ${ERRORS[key].text(NEGLIGIBLE[key])}; ties go to less error, then less memory.`;
}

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

type Costs = Timed & Pick<MeasuredRow, "shadowMs" | "shadowGpuMs" | "shadowBytes" | "flip" | "wrong">;

export const errorText = ({ flip, wrong }: Costs): string =>
  flip === undefined ? ERRORS.wrong.text(wrong) : ERRORS.flip.text(flip);

/** "12.3 ± 0.4 ms" or, by the GPU's time, "0.310 ± 0.004 ms GPU (1.20 ms CPU)". */
export const timeText = (time: Timed, key: TimeKey): string =>
  `${timeFigure(time, key)} ms${key === "gpuMs" ? ` GPU (${formatMs(time.encodeMs!)} CPU)` : ""}`;

/** A row's three costs: "12.3 ± 0.4 ms, 16 MiB, FLIP 0.00211". */
export function costsOf(row: Costs, key: TimeKey = timeKeyOf([row])): string {
  return `${timeText(row, key)}, ${formatBytes(row.shadowBytes)}, ${errorText(row)}`;
}

/** The columns of a table that give the time, memory and error of `rows`. The time that ranks them comes first. */
export function costColumns(rows: readonly Costs[]): { titles: string[]; cellsOf(row: Costs): string[] } {
  const key = timeKeyOf(rows);
  const others = [
    ...rows.some(({ shadowMs }) => shadowMs !== undefined)
      ? [key === "gpuMs" ? ["Shadow GPU ms", "shadowGpuMs"] as const : ["Shadow ms", "shadowMs"] as const]
      : [],
    ...key === "gpuMs" ? [["CPU ms", "encodeMs"], ["Frame ms", "frameMs"]] as const : [],
  ];
  return {
    titles: [`${TIMES[key]} ms`, ...others.map(([title]) => title), "MiB", "FLIP", "Wrong %"],
    cellsOf: (row) => [
      timeFigure(row, key),
      ...others.map(([, name]) => msFigure(row[name] ?? NaN)),
      mibFigure(row.shadowBytes),
      flipFigure(row.flip ?? NaN),
      percentFigure(row.wrong),
    ],
  };
}

/** The most tied rows that are named. */
const NAMED_TIES = 2;

const PICKS = {
  best: { title: "Best trade-off", meaning: "The best balance of time and error." },
  plain: { title: "Best plain shadow map", meaning: "The best balance with smooth edges and no rays." },
  fastest: { title: "Fastest", meaning: "The least measured time, whatever the error." },
  mostAccurate: { title: "Most accurate", meaning: "The least error, whatever the time." },
};

/** A recommended row, with its title and a remark on the rows that tie with it, if any do. */
export interface TitledPick {
  kind: keyof typeof PICKS;
  title: string;
  /** What it was chosen for. */
  meaning: string;
  row: MeasuredRow;
  tie: string;
}

/** The recommended rows, the best trade-off first. */
export function picksOf(recommendation: Recommendation): TitledPick[] {
  return (Object.keys(PICKS) as TitledPick["kind"][]).flatMap((kind) => {
    const pick = recommendation[kind];
    if (!pick) return [];
    const names = pick.ties.slice(0, NAMED_TIES).map(({ name }) => name).join(" and ");
    const more = pick.ties.length > NAMED_TIES ? `, and with ${pick.ties.length - NAMED_TIES} more` : "";
    return [{ kind, ...PICKS[kind], row: pick.row, tie: names && `ties with ${names}${more}` }];
  });
}

/** A warning, if the machine's speed changed while the rows were timed. */
export function loadLines(rows: readonly Row[]): string[] {
  const { swing, corrected } = unsteadiness(rows.filter(isMeasured)) ?? {};
  if (!swing) return [];
  const effect = corrected
    ? "The times are corrected for that, and their intervals allow for it."
    : "These rows were timed one after another, so close times cannot be ranked. Run the bench again.";
  return [`The machine's speed swung by ${swing.toFixed(1)}× during this run. ${effect}`];
}

/** A sentence for each skipped row, with its reason. */
export function skipLines(rows: readonly Row[]): string[] {
  return rows.flatMap((row) => isMeasured(row) ? [] : [`Skipped ${row.name}: ${row.skipped}`]);
}
