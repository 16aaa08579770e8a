// What the page's script is given. Every decision and every figure's text is made here, so the script only shows them.
import { type ErrorKey, errorKeyOf, intervalOf } from "../../study/results/costs.ts";
import { timeErrorFrontier } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow } from "../../study/results/results.ts";
import { answersFor, citedRows, type GridAnswer, type Lineup } from "../figures/answers.ts";
import type { CostSection } from "../figures/cost_tables.ts";
import { flagsFor } from "../figures/flags.ts";
import { formatBytes, formatCount } from "../figures/format.ts";
import { families, type Family, featured, offScale, type ParetoRank, paretoRanks } from "../figures/pareto_rank.ts";
import { passNames, type PassTimes, sumNumbered } from "../figures/passes.ts";
import * as words from "../figures/wording.ts";
import { CASCADE_FIGURES, COLUMNS_NOTE, costFigures } from "../text/scene_tables.ts";
import { type CloseUp, closeUp } from "./close_up.ts";
import { Album, type Frame } from "./images.ts";
import { mergeRuns, type ResultsSource, type Run } from "./merge.ts";

interface PageRow extends Pick<MeasuredRow, "name"> {
  /** The time that the run's `timeTitle` names. */
  ms: number;
  intervalMs: readonly [number, number];
  /** The figure that the scene's `errorTitle` names. */
  score: number;
  paretoRank: ParetoRank;
  /** Whether the charts show it before they are asked for every row. */
  featured: boolean;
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
  headline: string[];
  /** What the lineups show, or why there are none. */
  pictureNote: string;
  grids: GridAnswer[];
  rule: string;
  /** From here on, a row is its index in `rows`. */
  lineups: (CloseUp & { title: string; note: string; entries: { label: string; row: number }[] })[];
  time?: CostSection<number>;
  error?: CostSection<number>;
  picks: { title: string; meaning: string; row: number; tie: string }[];
  /** The row that the wipe starts with. */
  wiped: number;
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

const indexed = (section: CostSection | undefined, rows: MeasuredRow[]): CostSection<number> | undefined =>
  section && {
    ...section,
    groups: section.groups.map(({ title, tables }) => ({
      title,
      tables: tables.map((table) => ({
        ...table,
        lines: table.lines.map(({ title, cells }) => ({
          title,
          cells: cells.map((cell) => ({ ...cell, row: cell.row && rows.indexOf(cell.row) })),
        })),
      })),
    })),
  };

/** The lineups whose frames are all there, with their close-ups. */
async function pictured(
  lineups: Lineup[],
  run: Run,
  rows: MeasuredRow[],
  truth?: Uint8Array,
): Promise<PageRun["lineups"]> {
  const key = errorKeyOf(rows);
  const all = lineups.map(async ({ entries, ...titles }) => {
    const contenders = entries.map(async ({ label, row }) => ({
      label,
      error: row[key]!,
      png: row.image ? await run.rows.get(row.name)!.source.readImage(row.image) : undefined,
    }));
    const found = await closeUp(await Promise.all(contenders), truth);
    return found
      ? [{ ...found, ...titles, entries: entries.map(({ label, row }) => ({ label, row: rows.indexOf(row) })) }]
      : [];
  });
  return (await Promise.all(all)).flat();
}

function pictureNote(shown: number, wanted: number, views = 1): string {
  if (shown === 0) {
    return wanted > 0 ? "There is no picture, because the frames were not found beside the results file." : "";
  }
  const which = views > 1 ? ` This is the first of ${views} views, and the figures cover them all.` : "";
  return `The boxes mark what is enlarged.${which}`;
}

async function pageRun(
  run: Run,
  scene: string,
  key: ErrorKey,
  latest: boolean,
  album: Album,
): Promise<PageRun> {
  const { sources, rows: entries } = run;
  const all = [...entries.values()].map(({ row }) => row);
  const rows = all.filter(isMeasured);
  const { results, label } = sources.at(-1)!;
  const paretoRankOf = paretoRanks(rows);
  const record = results.scenes.find(({ name }) => name === scene);
  const answers = answersFor(all, record);
  const { warnings, picks, clock } = answers;
  const cited = citedRows(answers);
  const inCharts = featured(rows, cited);
  const figures = costFigures(rows);
  const truthOf = ({ results }: ResultsSource): string | undefined =>
    results.scenes.find(({ name }) => name === scene)?.truthImage;
  const truthSource = sources.findLast(truthOf) ?? sources[0];
  const truthPath = truthOf(truthSource);
  const truth = truthPath ? await truthSource.readImage(truthPath) : undefined;
  const lineups = await pictured(answers.lineups, run, rows, truth);
  // The best row may be the truth itself, which leaves nothing to wipe.
  const [wiped] = (answers.lineups[0]?.entries.map(({ row }) => row) ?? rows).toSorted((a, b) => b[key]! - a[key]!);
  // Frames are embedded by rank: the truth, the cited rows, the frontier, the rest, and then older runs alike.
  const age = latest ? 0 : 4;
  const rankOf = (row: MeasuredRow): number =>
    age + (cited.includes(row) ? 1 : paretoRankOf(row) === "dominated" ? 3 : 2);
  return {
    adapter: words.adapterTitle(results.adapter),
    version: results.commit === null ? label : words.shortCommit(results.commit),
    latest,
    facts: `${words.runFacts(results)} · from ${sources.map(({ label }) => label).join(", ")}`,
    warning: [...warnings, ...results.adapter.software ? [words.SOFTWARE_NOTE] : []].join(" "),
    timeTitle: `${words.TIMES[clock]} time in ms`,
    headline: answers.headline,
    pictureNote: pictureNote(lineups.length, answers.lineups.length, record?.views),
    lineups,
    time: indexed(answers.time, rows),
    error: indexed(answers.error, rows),
    grids: answers.grids,
    wiped: rows.indexOf(wiped),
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
      featured: inCharts.includes(row),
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
    truth: album.request(truthSource, truthPath, age),
  };
}

export async function pageModel(sources: readonly ResultsSource[]): Promise<PageModel> {
  const album = new Album();
  const adapterOf = (run?: Run): string | undefined => run?.sources[0].results.adapter.name;
  const scenes: PageModel["scenes"] = [];
  for (const { name, title, runs } of mergeRuns(sources)) {
    // A scene's runs share their charts' axes, so one older file puts them all on the older figure.
    const all = runs.flatMap(({ rows }) => [...rows.values()].map(({ row }) => row).filter(isMeasured));
    const key = errorKeyOf(all);
    // One run at a time, so that few frames are held decoded.
    const shown: PageRun[] = [];
    for (const [i, run] of runs.entries()) {
      shown.push(await pageRun(run, name, key, adapterOf(run) !== adapterOf(runs[i + 1]), album));
    }
    scenes.push({
      title,
      errorTitle: words.ERRORS[key].title,
      errorUnit: words.ERRORS[key].unit,
      beneath: offScale(all.map((row) => row[key]!), words.ERRORS[key].unit),
      runs: shown,
    });
  }
  const notes = {
    error: words.ERROR_NOTE,
    columns: `${words.FRONTIER_MARK} ${words.FRONTIER_NOTE} ${COLUMNS_NOTE}` +
      " draws, triangles: over all the maps; point at one to see it by cascade.",
  };
  return { scenes, notes, images: await album.embed() };
}
