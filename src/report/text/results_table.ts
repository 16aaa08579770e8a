// A whole run as terminal text, Markdown or CSV.
import { errorKeyOf, timeKeyOf } from "../../study/results/costs.ts";
import { frontier } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow, type Results, type Row } from "../../study/results/results.ts";
import { type Answers, answersFor } from "../figures/answers.ts";
import { flagsFor } from "../figures/flags.ts";
import { abreast, fittedText, paragraph } from "./layout.ts";
import { COLUMNS_NOTE, sceneTables } from "./scene_tables.ts";
import { escapeMarkdown, tableMarkdown } from "./table.ts";
import * as words from "../figures/wording.ts";

export { resultsCsv } from "./results_csv.ts";

/** Rows that make no grid are listed: all of them up to this many, and otherwise this many from the Pareto frontier. */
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

/** Only the trade-offs come with their flags: they are what there is to copy. */
function pickLines({ picks, clock }: Answers): string[] {
  return picks.map(({ title, row, tie }) => {
    const flags = title.startsWith("Best") ? `, with ${flagsFor(row.settings)}` : "";
    return `${title}: ${row.name} (${words.costsOf(row, clock)})${flags}${tie && `; ${tie}`}`;
  });
}

function scenesOf(results: Results): { scene: string; rows: Row[]; answers: Answers }[] {
  return [...Map.groupBy(results.rows, (row) => row.scene)].map(([scene, rows]) => {
    const answers = answersFor(rows, results.scenes.find(({ name }) => name === scene));
    return { scene, rows, answers };
  });
}

function listText(rows: MeasuredRow[]): string {
  const listed = rows.length > LISTED_ROWS ? frontier(rows).slice(0, LISTED_ROWS) : rows;
  const rest = listed.length < rows.length ? [`…and ${rows.length - listed.length} more rows, in results.md.`] : [];
  return rows.length > 0 ? fittedText(sceneTables(listed, timeKeyOf(rows))[0].table) + paragraph(rest) : "";
}

/**
 * For a 120-column terminal: one screen for each scene, which ends with its recommendation. With `verbose`, the long
 * tables and their notes come before that.
 */
export function resultsText(results: Results, verbose = false): string {
  const scenes = scenesOf(results);
  const tables = scenes.flatMap(({ scene, rows }) =>
    sceneTables(rows.filter(isMeasured)).reverse()
      .map(({ title, table }) => paragraph([`${scene}: ${title}`]) + fittedText(table))
  );
  const verdicts = scenes.flatMap(({ scene, rows, answers }) => [
    paragraph([`${scene} at ${results.size.join("×")} on ${words.adapterTitle(results.adapter)}. ${answers.key}`]),
    ...answers.grids.map(({ title, lines, tables }) =>
      paragraph([title, ...lines]) + abreast(tables.map(({ table }) => table))
    ),
    answers.grids.length > 0 || verbose ? "" : listText(rows.filter(isMeasured)),
    paragraph([...words.skipLines(rows), ...pickLines(answers), ...answers.warnings]),
  ]);
  const notes = verbose ? [...tables, paragraph(footLines(results)), paragraph(headLines(results))] : [];
  const foot = verbose
    ? []
    : [...footLines(results).slice(0, 1), ...results.adapter.software ? [words.SOFTWARE_NOTE] : []];
  return [...notes, ...verdicts, paragraph(foot)].filter((block) => block).join("\n");
}

/** A GitHub Markdown document, with each scene's verdict before its tables. */
export function resultsMarkdown(results: Results): string {
  const list = (lines: string[]): string => lines.map((line) => `- ${escapeMarkdown(line)}\n`).join("");
  const scenes = scenesOf(results).flatMap(({ scene, rows, answers }) => [
    `## ${escapeMarkdown(scene)}\n`,
    list([...pickLines(answers), ...answers.warnings, ...words.skipLines(rows)]),
    ...answers.grids.flatMap(({ title, lines, tables }) => [
      `### ${escapeMarkdown(title)}\n`,
      list([...lines, answers.key]),
      ...tables.map(({ table }) => tableMarkdown(table)),
    ]),
    ...sceneTables(rows.filter(isMeasured)).flatMap(({ title, table }) => [`### ${title}\n`, tableMarkdown(table)]),
  ]);
  return ["# Sundial results\n", list(headLines(results)), ...scenes, "## Notes\n", list(footLines(results))].join(
    "\n",
  );
}
