// A scene's verdict in words and small tables, for the terminal, the Markdown and the page alike.
import { caveatsFor } from "../../engines/caveats.ts";
import { blindnessLines } from "../../study/accuracy/blind_views.ts";
import { cannotRank, type ErrorKey, errorKeyOf, type TimeKey, timeKeyOf } from "../../study/results/costs.ts";
import { facetsOf } from "../../study/results/facets.ts";
import { recommend } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow, type Row, type SceneRecord } from "../../study/results/results.ts";
import { gridVerdicts } from "../../study/results/verdict.ts";
import { type CostSection, errorSection, mapsOf, timeSection } from "./cost_tables.ts";
import { formatMs } from "./format.ts";
import { bestSplits, type Finding, findings, gridName, heldFixed, splitSentence } from "./grid_wording.ts";
import { clockLines, errorText, loadLines, picksOf, type TitledPick } from "./wording.ts";

/** With more grids than this, the verdicts would not fit a screen, and the rows are listed instead. */
const MOST_GRIDS = 2;
/** This many rows can stand side by side with the truth. */
const MOST_ABREAST = 4;

/** The answers from rows that differ only in split, cascades and map size. */
export interface GridAnswer {
  title: string;
  /** What was held fixed, as a sentence. */
  fixed: string;
  findings: Finding[];
  /** The splits with the least error. There are none if the split was not varied. */
  best: string[];
}

/** Rows whose frames, side by side, show an answer. */
export interface Lineup {
  title: string;
  /** What the rows have in common, as a sentence. */
  note: string;
  entries: { label: string; row: MeasuredRow }[];
}

export interface Answers {
  /** The answer, in a sentence or two. There is none if no view can rank settings. */
  headline: string[];
  lineups: Lineup[];
  warnings: string[];
  /** The time that the answers go by. */
  clock: TimeKey;
  /** Left out if no row was measured. */
  time?: CostSection;
  /** Left out too if no view can rank settings. */
  error?: CostSection;
  grids: GridAnswer[];
  picks: TitledPick[];
}

/** The best trade-off, and then the fastest if that is another row. */
function pickSentences(picks: TitledPick[], clock: TimeKey, timed: boolean): string[] {
  const rowOf = (kind: TitledPick["kind"]) => picks.find((pick) => pick.kind === kind)!.row;
  const costs = (row: MeasuredRow) =>
    `${row.name}, at ${formatMs(row[clock]!)} ${clock === "gpuMs" ? "of GPU time " : ""}a frame and ${errorText(row)}`;
  if (picks.length === 0) return [];
  if (!timed) return [`The most accurate is ${rowOf("mostAccurate").name}, with ${errorText(rowOf("mostAccurate"))}.`];
  return [
    `The best trade-off between time and error is ${costs(rowOf("best"))}.`,
    rowOf("fastest") === rowOf("best") ? "No row was faster." : `The fastest is ${costs(rowOf("fastest"))}.`,
  ];
}

/** All of a few `rows`. Of more, those with the least and the most error, and the `wanted` ones as far as they fit. */
function fewOf(rows: MeasuredRow[], wanted: MeasuredRow[], key: ErrorKey): MeasuredRow[] {
  if (rows.length <= MOST_ABREAST) return rows;
  const ranked = rows.toSorted((a, b) => a[key]! - b[key]!);
  const kept = [...new Set([ranked[0], ranked.at(-1)!, ...wanted])].slice(0, MOST_ABREAST);
  return rows.filter((row) => kept.includes(row));
}

/** `rows` are those of `scene`. */
export function answersFor(rows: readonly Row[], scene?: SceneRecord): Answers {
  const { blindViews = [], views = 1 } = scene ?? {};
  const measured = rows.filter(isMeasured);
  const blind = blindViews.length >= views;
  const [key, clock, timed] = [errorKeyOf(measured), timeKeyOf(measured), !cannotRank(measured)];
  const verdicts = gridVerdicts(measured, key);
  const grids = (verdicts.length > MOST_GRIDS ? [] : verdicts).map((verdict) => ({
    ...verdict,
    ...gridName(verdict.settings, verdicts.find((other) => other !== verdict)?.settings),
  }));
  const judged = blind ? [] : grids;
  const contests = judged.filter(({ splits }) => splits.length > 0);
  const picks = blind ? [] : recommend(measured).flatMap(picksOf);
  const splitLineups = contests.map(({ title, typical }): Lineup => ({
    title,
    note: `The maps are ${mapsOf(typical[0])}.`,
    entries: fewOf(typical, typical, key).map((row) => ({ label: facetsOf(row.settings).split, row })),
  }));
  const picked = fewOf(measured, picks.map(({ row }) => row), key).map((row) => ({ label: row.name, row }));
  return {
    headline: [...contests.map((grid) => splitSentence(grid, grid, timed)), ...pickSentences(picks, clock, timed)]
      .slice(0, 2),
    lineups: splitLineups.length > 0 || picks.length === 0 ? splitLineups : [{ title: "", note: "", entries: picked }],
    warnings: [
      ...blindnessLines(blindViews, views),
      ...clockLines(measured),
      ...loadLines(rows),
      ...caveatsFor(rows.map(({ settings }) => settings)),
    ],
    clock,
    time: measured.length > 0 ? timeSection(measured, grids, clock) : undefined,
    error: picks.length > 0 ? errorSection(measured, grids, key) : undefined,
    grids: judged.map((grid) => ({
      title: grid.title,
      fixed: heldFixed(grid),
      findings: findings(grid),
      best: bestSplits(grid),
    })),
    picks,
  };
}

/** The rows that the answers name or show. */
export const citedRows = ({ picks, lineups }: Pick<Answers, "picks" | "lineups">): MeasuredRow[] =>
  [...picks, ...lineups.flatMap(({ entries }) => entries)].map(({ row }) => row);
