// What the page's script is given. Every decision and every figure's text is made here, so the script only shows them.
import { type ErrorKey, errorKeyOf, intervalOf } from "../../study/results/costs.ts";
import { timeErrorFrontier } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow } from "../../study/results/results.ts";
import { answersFor, type GridAnswer } from "../figures/answers.ts";
import { flagsFor } from "../figures/flags.ts";
import { formatBytes, formatCount } from "../figures/format.ts";
import { families, type Family, offScale, type ParetoRank, paretoRanks } from "../figures/pareto_rank.ts";
import { passNames, type PassTimes, sumNumbered } from "../figures/passes.ts";
import * as words from "../figures/wording.ts";
import { CASCADE_FIGURES, COLUMNS_NOTE, costFigures } from "../text/scene_tables.ts";
import { Album, type Frame } from "./images.ts";
import { mergeRuns, type ResultsSource, type Run } from "./merge.ts";

interface PageRow extends Pick<MeasuredRow, "name"> {
  /** The time that the run's `timeTitle` names. */
  ms: number;
  intervalMs: readonly [number, number];
  /** The figure that the scene's `errorTitle` names. */
  score: number;
  paretoRank: ParetoRank;
  /** The costs as text. */
  time: string;
  error: string;
  memory: string;
  flags: string;
  passMs: PassTimes;
  /** One for each of the run's `columns`. */
  cells: { text: string; value: number | null; hint?: string }[];
  frame: Frame;
}

interface PageRun {
  adapter: string;
  /** The commit, or the file's label if it has none. */
  version: string;
  /** Whether it is its adapter's newest. */
  latest: boolean;
  facts: string;
  warning: string;
  timeTitle: string;
  columns: string[];
  passes: string[];
  passNote: string;
  rows: PageRow[];
  grids: GridAnswer[];
  key: string;
  rule: string;
  /** These three index `rows`. */
  picks: { title: string; row: number; tie: string }[];
  steps: number[];
  families: (Omit<Family, "rows"> & { rows: number[] })[];
  skipped: string[];
  truth: Frame;
}

export interface PageModel {
  scenes: {
    title: string;
    errorTitle: string;
    errorUnit: string;
    beneath: ReturnType<typeof offScale>;
    runs: PageRun[];
  }[];
  notes: Record<string, string>;
  images: string[];
}

function pageRun(
  { sources, rows: entries }: Run,
  scene: string,
  key: ErrorKey,
  latest: boolean,
  album: Album,
): PageRun {
  const all = [...entries.values()].map(({ row }) => row);
  const rows = all.filter(isMeasured);
  const { results, label } = sources.at(-1)!;
  const paretoRankOf = paretoRanks(rows);
  const { warnings, picks, clock, ...answers } = answersFor(all, results.scenes.find(({ name }) => name === scene));
  const figures = costFigures(rows);
  const truthOf = ({ results }: ResultsSource): string | undefined =>
    results.scenes.find(({ name }) => name === scene)?.truthImage;
  const truthSource = sources.findLast(truthOf) ?? sources[0];
  // Frames are embedded by rank: the truth, the recommended rows, the frontier, the rest, and then older runs alike.
  const age = latest ? 0 : 4;
  const rankOf = (row: MeasuredRow): number =>
    age + (picks.some((pick) => pick.row === row) ? 1 : paretoRankOf(row) === "dominated" ? 3 : 2);
  return {
    adapter: words.adapterTitle(results.adapter),
    version: results.commit === null ? label : words.shortCommit(results.commit),
    latest,
    facts: `${words.runFacts(results)} · from ${sources.map(({ label }) => label).join(", ")}`,
    warning: [...results.adapter.software ? [words.SOFTWARE_NOTE] : [], ...warnings].join(" "),
    timeTitle: `${words.TIMES[clock]} time in ms`,
    ...answers,
    rule: picks.length > 0 ? words.recommendationRule(errorKeyOf(rows)) : "",
    columns: [...figures, ...CASCADE_FIGURES].map(({ title }) => title),
    passes: passNames(rows.map((row) => sumNumbered(row.passMs))),
    passNote: rows.some((row) => !row.passMs) ? words.NO_PASSES_NOTE : "",
    rows: rows.map((row) => ({
      name: row.name,
      ms: row[clock]!,
      intervalMs: intervalOf(row, clock),
      score: row[key]!,
      paretoRank: paretoRankOf(row),
      time: words.timeText(row, clock),
      error: words.ERRORS[key].text(row[key]!),
      memory: formatBytes(row.shadowBytes),
      flags: flagsFor(row.settings),
      passMs: sumNumbered(row.passMs),
      cells: [
        ...figures.map(({ text, value }) => ({ text: text(row), value: value(row) })),
        ...CASCADE_FIGURES.map(({ text, value }) => ({
          text: formatCount(value(row) ?? 0),
          value: value(row),
          hint: text(row),
        })),
      ],
      frame: album.request(entries.get(row.name)!.source, row.image, rankOf(row)),
    })),
    picks: picks.map((pick) => ({ ...pick, row: rows.indexOf(pick.row) })),
    steps: timeErrorFrontier(rows).map((row) => rows.indexOf(row)),
    families: families(rows).map((family) => ({ ...family, rows: family.rows.map((row) => rows.indexOf(row)) })),
    skipped: words.skipLines(all),
    truth: album.request(truthSource, truthOf(truthSource), age),
  };
}

export async function pageModel(sources: readonly ResultsSource[]): Promise<PageModel> {
  const album = new Album();
  const adapterOf = (run?: Run): string | undefined => run?.sources[0].results.adapter.name;
  const scenes = mergeRuns(sources).map(({ name, title, runs }) => {
    // A scene's runs share their charts' axes, so one older file puts them all on the older figure.
    const all = runs.flatMap(({ rows }) => [...rows.values()].map(({ row }) => row).filter(isMeasured));
    const key = errorKeyOf(all);
    return {
      title,
      errorTitle: words.ERRORS[key].title,
      errorUnit: words.ERRORS[key].unit,
      beneath: offScale(all.map((row) => row[key]!), words.ERRORS[key].unit),
      runs: runs.map((run, i) => pageRun(run, name, key, adapterOf(run) !== adapterOf(runs[i + 1]), album)),
    };
  });
  const notes = {
    error: words.ERROR_NOTE,
    columns: `${words.FRONTIER_MARK} ${words.FRONTIER_NOTE} ${COLUMNS_NOTE}` +
      " draws, triangles: over all the maps; point at one to see it by cascade.",
  };
  return { scenes, notes, images: await album.embed() };
}
