// A whole run as terminal text, Markdown or CSV.
import stringWidth from "string-width";
import { recommend, RECOMMENDATION_RULE } from "../../study/results/frontier.ts";
import { isMeasured, type Results, type Row } from "../../study/results/results.ts";
import { flagsFor } from "../figures/flags.ts";
import { COLUMNS_NOTE, sceneTables } from "./scene_tables.ts";
import { escapeMarkdown, plainText, type Table, tableMarkdown, tableText } from "./table.ts";
import { wrap } from "./wrap.ts";
import * as words from "../figures/wording.ts";

export { resultsCsv } from "./results_csv.ts";

const TERMINAL_WIDTH = 120;

function headLines(results: Results): string[] {
  const { adapter } = results;
  return [`Adapter: ${adapter.name}`, ...adapter.software ? [words.SOFTWARE_NOTE] : [], words.runFacts(results)];
}

function footLines({ rows }: Results): string[] {
  const measured = rows.filter(isMeasured);
  if (measured.length === 0) return ["No row was measured."];
  return [
    `${words.FRONTIER_MARK} ${words.FRONTIER_NOTE}`,
    RECOMMENDATION_RULE,
    words.ERROR_NOTE,
    COLUMNS_NOTE,
    ...measured.some((row) => !row.passMs) ? [words.NO_PASSES_NOTE] : [],
  ];
}

function pickLines(rows: Row[]): string[] {
  return recommend(rows).flatMap(words.picksOf).map(({ title, row }, i) =>
    `${title}: ${row.name} (${words.costsOf(row)})${i === 0 ? `, with ${flagsFor(row.settings)}` : ""}`
  );
}

const scenesOf = (results: Results): [string, Row[]][] => [...Map.groupBy(results.rows, (row) => row.scene)];

const wrapped = (text: string): string[] => wrap(plainText(text), TERMINAL_WIDTH - 2, stringWidth);

/** Lines that fit the terminal, with each one's overflow indented. */
function paragraph(lines: string[]): string {
  return lines.map((line) => wrapped(line).join("\n  ") + "\n").join("");
}

/** The table as text. A name that would push it past the terminal's edge goes on a line above its figures. */
function fittedText({ columns, rows }: Table): string {
  const rule = tableText({ columns: columns.slice(1), rows: rows.map((row) => row.slice(1)) }).split("\n")[1];
  const room = TERMINAL_WIDTH - rule.length - 2;
  return tableText({
    columns,
    rows: rows.flatMap(([name, ...figures]) => {
      if (stringWidth(plainText(name)) <= room) return [[name, ...figures]];
      const lines = wrapped(name).map((line, i) => [i === 0 && !name.startsWith(" ") ? line : `  ${line}`]);
      return [...lines, ["", ...figures]];
    }),
  });
}

/** For a 120-column terminal. Output scrolls, so each scene ends with its main table and its recommendation. */
export function resultsText(results: Results): string {
  const scenes = scenesOf(results).flatMap(([scene, rows]) => [
    ...sceneTables(rows.filter(isMeasured)).reverse()
      .map(({ title, table }) => paragraph([`${scene}: ${title}`]) + fittedText(table)),
    paragraph([...rows.some(isMeasured) ? [] : [`${scene}:`], ...words.skipLines(rows)]),
    paragraph([...pickLines(rows), ...words.loadLines(rows)]),
  ]);
  return [...scenes, paragraph(footLines(results)), paragraph(headLines(results))].filter((block) => block).join("\n");
}

/** A GitHub Markdown document, with each scene's recommendation before its tables. */
export function resultsMarkdown(results: Results): string {
  const list = (lines: string[]): string => lines.map((line) => `- ${escapeMarkdown(line)}\n`).join("");
  const scenes = scenesOf(results).flatMap(([scene, rows]) => [
    `## ${escapeMarkdown(scene)}\n`,
    list([...pickLines(rows), ...words.loadLines(rows), ...words.skipLines(rows)]),
    ...sceneTables(rows.filter(isMeasured)).flatMap(({ title, table }) => [`### ${title}\n`, tableMarkdown(table)]),
  ]);
  return ["# Sundial results\n", list(headLines(results)), ...scenes, "## Notes\n", list(footLines(results))].join(
    "\n",
  );
}
