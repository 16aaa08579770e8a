// A comparison of two results, as Markdown for a pull request or a job summary.
import { caveatsFor } from "../../engines/caveats.ts";
import type { TimeKey } from "../../study/results/costs.ts";
import type { Results, Row } from "../../study/results/results.ts";
import { CONFIDENCE, TIME_TOLERANCE, type TimeChange } from "../../study/track/times.ts";
import type { Comparison, Figure, FigureChange } from "../../study/track/track.ts";
import { flipFigure, formatBytes, formatMs, formatPercent, significant } from "../figures/format.ts";
import { adapterTitle, GPU_TIME_NOTE, shortCommit } from "../figures/wording.ts";
import { escapeMarkdown, figuresTable, tableMarkdown } from "./table.ts";

/** A comment on a pull request holds 65,536 characters, so long lists are cut. */
const MAX_LINES = 100;

const count = (value: number): string => significant(value, 3, 1);
const FIGURES: Record<Figure, [title: string, format: (value: number) => string]> = {
  flip: ["FLIP", flipFigure],
  wrong: ["wrong", formatPercent],
  meanError: ["mean error", formatPercent],
  flicker: ["flicker", formatPercent],
  aliasing: ["aliasing", formatPercent],
  shadowBytes: ["memory", formatBytes],
  draws: ["draws", count],
  triangles: ["triangles", count],
};

const signed = (ratio: number): string => `${ratio >= 1 ? "+" : "−"}${Math.abs(100 * (ratio - 1)).toFixed(1)}%`;
const withInterval = ({ ratio, low, high }: TimeChange): string =>
  `${signed(ratio)} (${signed(low)} to ${signed(high)})`;
const more = (length: number): string => length > MAX_LINES ? `\n\n…and ${length - MAX_LINES} more.` : "";

function table(titles: string[], rows: string[][]): string {
  return tableMarkdown(figuresTable(titles, rows.slice(0, MAX_LINES), 3)).trimEnd() + more(rows.length);
}

function changesTable(title: string, figures: FigureChange[], times: Comparison["times"], key: TimeKey): string[] {
  const rows = [
    ...times.map((time) => [
      time.after.scene,
      time.after.name,
      key === "gpuMs" ? "GPU time" : "time",
      ...[time.before, time.after].map(({ encodeMs }, i) =>
        formatMs(time.shownMs[i]) + (key === "gpuMs" ? ` (CPU ${formatMs(encodeMs)})` : "")
      ),
      withInterval(time),
    ]),
    ...figures.map(({ row, figure, before, after }) => {
      const [name, format] = FIGURES[figure];
      return [row.scene, row.name, name, format(before), format(after), before > 0 ? signed(after / before) : "new"];
    }),
  ];
  return rows.length > 0 ? [title, table(["Scene", "Row", "Figure", "Base", "New", "Change"], rows)] : [];
}

function rowList(title: string, rows: Row[], note: (i: number) => string = () => ""): string[] {
  const items = rows.slice(0, MAX_LINES).map((row, i) => `- ${escapeMarkdown(`${row.scene}: ${row.name}${note(i)}`)}`);
  return rows.length > 0 ? [`### ${title}`, items.join("\n") + more(rows.length)] : [];
}

function timeSummary({ untimed, paired, timeKey, overall, times }: Comparison): string[] {
  if (untimed) return [`Times are not compared, because ${untimed}.`];
  const tolerance = TIME_TOLERANCE[paired ? "paired" : "calibrated"];
  const method = paired
    ? "The runs took turns, so changes in time are between neighbouring samples"
    : "Changes in time are relative to each run's calibration workload";
  const verdicts = { slower: "**slower**", faster: "**faster**", same: "within tolerance" };
  return [
    ...timeKey === "gpuMs" ? [GPU_TIME_NOTE] : [],
    ...timeKey === "frameMs" && times.some(({ before, after }) => [before.bound, after.bound].includes("cpu"))
      ? ["The CPU sets the pace of these frames, and one run lacks the GPU's own time, so this compares the CPU's."]
      : [],
    ...overall
      ? [
        `${timeKey === "gpuMs" ? "GPU" : "Frame"} time over all rows: ${withInterval(overall)}, ${
          verdicts[overall.verdict]
        }.`,
      ]
      : [],
    `${method}, with ${100 * CONFIDENCE}% intervals. One counts when its whole interval is beyond ` +
    `${signed(tolerance.overall)} over all rows, or ${signed(tolerance.row)} in one.`,
  ];
}

export function trackMarkdown(base: Results, next: Results, comparison: Comparison): string {
  const { regressed, compared, figures, times, reconfigured, lost, timeKey } = comparison;
  const run = ({ commit, adapter }: Results) =>
    escapeMarkdown(`${commit ? shortCommit(commit) : "no commit"} on ${adapterTitle(adapter)}`);
  const timesThatAre = (verdict: TimeChange["verdict"]) => times.filter((time) => time.verdict === verdict);
  const steady = changesTable("<details><summary>Times within tolerance</summary>", [], timesThatAre("same"), timeKey);
  return [
    `## Sundial: ${regressed ? "regression" : compared > 0 ? "no regression" : "nothing to compare"}`,
    `Base: ${run(base)}. New: ${run(next)}. Rows compared: ${compared}.`,
    ...timeSummary(comparison),
    ...caveatsFor(next.rows.map(({ settings }) => settings)).map(escapeMarkdown),
    ...changesTable("### Worse", figures.filter(({ worse }) => worse), timesThatAre("slower"), timeKey),
    ...rowList("Now skipped", lost, (i) => "skipped" in lost[i] ? ` (${lost[i].skipped})` : ""),
    ...changesTable("### Better", figures.filter(({ worse }) => !worse), timesThatAre("faster"), timeKey),
    ...rowList("Added", comparison.added),
    ...rowList("Removed", comparison.removed),
    ...rowList("Not compared: the geometry, views or image size differ", comparison.incomparable),
    ...rowList(
      "Settings changed",
      reconfigured.map(({ row }) => row),
      (i) => ` (${reconfigured[i].names.join(", ")})`,
    ),
    ...steady.length > 0 ? [...steady, "</details>"] : [],
  ].join("\n\n") + "\n";
}
