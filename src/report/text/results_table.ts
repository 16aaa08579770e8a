// A whole run as terminal text, Markdown or CSV.
import { errorKeyOf } from "../../study/results/costs.ts";
import { frontier } from "../../study/results/frontier.ts";
import { isMeasured, type Results, type Row } from "../../study/results/results.ts";
import { type Answers, answersFor } from "../figures/answers.ts";
import type { CostSection } from "../figures/cost_tables.ts";
import { flagsFor } from "../figures/flags.ts";
import { findingText } from "../figures/grid_wording.ts";
import { costMarkdown, costText, ERROR_SHADES, TIME_SHADES } from "./cost_text.ts";
import { fittedText, paragraph } from "./layout.ts";
import { COLUMNS_NOTE, sceneTables } from "./scene_tables.ts";
import { escapeMarkdown, tableMarkdown } from "./table.ts";
import * as words from "../figures/wording.ts";

export { resultsCsv } from "./results_csv.ts";

/** Rows that make no grid are listed in a terminal up to this many. */
const LISTED_ROWS = 24;

function headLines(results: Results): string[] {
  const { adapter } = results;
  return [`Adapter: ${adapter.name}`, ...adapter.software ? [words.SOFTWARE_NOTE] : [], words.runFacts(results)];
}

function footLines({ rows }: Results): string[] {
  const measured = rows.filter(isMeasured);
  if (measured.length === 0) return ["No row was measured."];
  return [
    `${words.FRONTIER_MARK} ${words.FRONTIER_NOTE}`,
    words.recommendationRule(errorKeyOf(measured)),
    words.ERROR_NOTE,
    COLUMNS_NOTE,
    ...measured.some((row) => !row.passMs) ? [words.NO_PASSES_NOTE] : [],
  ];
}

/** The picks of these `kinds`. Only the trade-offs come with their flags: they are what there is to copy. */
function pickLines({ picks, clock }: Answers, ...kinds: words.TitledPick["kind"][]): string[] {
  return picks.filter(({ kind }) => kinds.includes(kind)).map(({ kind, title, row, tie }) => {
    const flags = kind === "best" || kind === "plain" ? `, with ${flagsFor(row.settings)}` : "";
    return `${title}: ${row.name} (${words.costsOf(row, clock)})${flags}${tie && `; ${tie}`}`;
  });
}

function scenesOf(results: Results): { scene: string; rows: Row[]; answers: Answers }[] {
  return [...Map.groupBy(results.rows, (row) => row.scene)].map(([scene, rows]) => {
    const answers = answersFor(rows, results.scenes.find(({ name }) => name === scene));
    return { scene, rows, answers };
  });
}

/** A long list cut down to the `wanted` rows, the most wanted first, with a note that says so. */
function shortened(section: CostSection, wanted: readonly Row[]): CostSection {
  const [{ tables: [list] }] = section.groups;
  if (section.groups[0].title || list.lines.length <= LISTED_ROWS) return section;
  const kept = [...new Set(wanted)].slice(0, LISTED_ROWS);
  const lines = list.lines.filter(({ cells }) => kept.includes(cells[0].row!));
  const note =
    `${section.note} These are the best ${lines.length} of ${list.lines.length} rows; results.md has them all.`;
  return { ...section, note, groups: [{ title: "", tables: [{ ...list, lines }] }] };
}

function verdictText(rows: Row[], answers: Answers, colour: boolean): string[] {
  const { headline, time, error, grids, warnings } = answers;
  const wanted = [...answers.picks.map(({ row }) => row), ...frontier(rows)];
  const costs = (section: CostSection | undefined, shades: number[], least: words.TitledPick["kind"]) =>
    section
      ? costText(shortened(section, wanted), colour ? shades : undefined) + paragraph(pickLines(answers, least))
      : "";
  return [
    paragraph(headline),
    costs(time, TIME_SHADES, "fastest"),
    costs(error, ERROR_SHADES, "mostAccurate"),
    paragraph(
      grids.flatMap(({ title, fixed, findings }) => [
        `${title}. ${fixed}`,
        ...findings.map((each) => `- ${findingText(each)}`),
      ]),
    ),
    paragraph([...words.skipLines(rows), ...pickLines(answers, "best", "plain"), ...warnings]),
  ];
}

/**
 * For a 120-column terminal. Each scene has its answer, its times, its errors and what to choose. With `verbose`, the
 * long tables and their notes come before all that. With `colour`, the times and errors are shaded.
 */
export function resultsText(results: Results, { verbose = false, colour = false } = {}): string {
  const scenes = scenesOf(results);
  const tables = scenes.flatMap(({ scene, rows }) =>
    sceneTables(rows.filter(isMeasured)).reverse()
      .map(({ title, table }) => paragraph([`${scene}: ${title}`]) + fittedText(table))
  );
  const verdicts = scenes.flatMap(({ scene, rows, answers }) => [
    paragraph([`${scene} at ${results.size.join("×")} on ${words.adapterTitle(results.adapter)}`]),
    ...verdictText(rows, answers, colour),
  ]);
  const notes = verbose ? [...tables, paragraph(footLines(results)), paragraph(headLines(results))] : [];
  const foot = !results.rows.some(isMeasured)
    ? footLines(results)
    : results.adapter.software
    ? [words.SOFTWARE_NOTE]
    : [];
  return [...notes, ...verdicts, paragraph(verbose ? [] : foot)].filter((block) => block).join("\n");
}

/** A GitHub Markdown document, with each scene's verdict before its long tables. */
export function resultsMarkdown(results: Results): string {
  const list = (lines: string[]): string => lines.map((line) => `- ${escapeMarkdown(line)}\n`).join("");
  const scenes = scenesOf(results).flatMap(({ scene, rows, answers }) => [
    `## ${escapeMarkdown(scene)}\n`,
    ...answers.headline.map((sentence) => `${escapeMarkdown(sentence)}\n`),
    list([
      ...pickLines(answers, "best", "plain", "fastest", "mostAccurate"),
      ...answers.warnings,
      ...words.skipLines(rows),
    ]),
    ...[answers.time, answers.error].flatMap((section) => section ? costMarkdown(section) : []),
    ...answers.grids.flatMap((
      { title, fixed, findings },
    ) => [`### ${escapeMarkdown(title)}\n`, list([fixed, ...findings.map(findingText)])]),
    ...sceneTables(rows.filter(isMeasured)).flatMap(({ title, table }) => [`### ${title}\n`, tableMarkdown(table)]),
  ]);
  return ["# Sundial results\n", list(headLines(results)), ...scenes, "## Notes\n", list(footLines(results))].join(
    "\n",
  );
}
