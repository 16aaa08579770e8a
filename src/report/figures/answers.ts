// A scene's verdict in words and small tables, for the terminal, the Markdown and the page alike.
import { caveatsFor, titleOf } from "../../engines/caveats.ts";
import { defaultsOf, type EngineSettings, isEngine } from "../../engines/config.ts";
import { flagOf } from "../../errors.ts";
import { BIAS_SETTINGS, SETTING_NAMES, type SettingName, SETTINGS } from "../../settings/settings.ts";
import { blindnessLines } from "../../study/accuracy/blind_views.ts";
import { type ErrorKey, errorKeyOf, type TimeKey, timeKeyOf } from "../../study/results/costs.ts";
import { facetsOf, heldFixedIn } from "../../study/results/facets.ts";
import { frontier, recommend } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow, type Row, type SceneRecord } from "../../study/results/results.ts";
import { type Change, type GridVerdict, gridVerdicts, type Step, valuesAlong } from "../../study/results/verdict.ts";
import { figuresTable, type Table } from "../text/table.ts";
import { changeFigure, flipFigure, formatPercent, msFigure } from "./format.ts";
import { clockLines, ERRORS, FRONTIER_MARK, loadLines, picksOf, type TitledPick } from "./wording.ts";

/** With more grids than this, the verdicts would not fit a screen, and the rows are listed instead. */
const MOST_GRIDS = 2;
/** Splits whose errors are within this factor are not worth telling apart: another view could turn them round. */
const SAME_ERROR = 1.02;

export interface TitledTable {
  title: string;
  table: Table;
}

/** The answers from rows that differ only in split, cascades and map size. */
export interface GridAnswer {
  /** What was held fixed. */
  title: string;
  lines: string[];
  /** One for each split. */
  tables: TitledTable[];
}

export interface Answers {
  warnings: string[];
  /** The time that the answers go by. */
  clock: TimeKey;
  grids: GridAnswer[];
  /** How to read the tables. */
  key: string;
  /** None if no view can rank settings. */
  picks: TitledPick[];
}

function heldFixedInEngine(settings: EngineSettings): string {
  const defaults = defaultsOf(settings.engine);
  const changed = heldFixedIn(settings).filter(([name, value]) =>
    name in defaults && `${value}` !== `${defaults[name]}`
  );
  const others = changed.length > 0 ? `, but for ${changed.map((pair) => pair.join(" ")).join(", ")}` : "";
  return `Held fixed: the defaults of ${titleOf(settings.engine)}${others}.`;
}

function heldFixed({ settings, rows }: GridVerdict): string {
  if (isEngine(settings)) return heldFixedInEngine(settings);
  const { fit, biasMode, depthBias, slopeBias, normalBias, filter, lambda } = settings;
  const bias = biasMode === "auto"
    ? "auto bias"
    : `manual bias (depth ${depthBias}, slope ${slopeBias}, normal ${normalBias})`;
  const said = ["split", "cascades", "mapSize", "fit", "filter", "lambda", ...BIAS_SETTINGS];
  const isChanged = (name: SettingName) => `${settings[name]}` !== `${SETTINGS[name].default}`;
  const others = SETTING_NAMES.filter((name) => !said.includes(name) && isChanged(name));
  const parts = [
    `the ${fit} fit`,
    bias,
    `filter ${filter}`,
    ...rows.some(({ settings }) => facetsOf(settings).split === "blend") ? [`λ ${lambda} for blend`] : [],
    ...others.map((name) => `${flagOf(name)} ${settings[name]}`),
  ];
  const whose = fit === "samples" ? "Few engines have this fit." : "This is a classic fit, as in most engines.";
  return `Held fixed: ${parts.join(", ")}. ${whose}`;
}

const timeChange = ({ time, timeTies }: Change): string => timeTies ? "a tie in time" : `${changeFigure(time)} time`;

function splitLine({ splits: [first, ...rest], cells, wins }: GridVerdict): string[] {
  if (!first) return [];
  const level = rest.filter(({ error }) => error < SAME_ERROR).map(({ split }) => split);
  const head = level.length > 0
    ? `${[first.split, ...level].join(" and ")} tie for the least error`
    : `${first.split} wins${cells > 1 ? `, with the least error in ${wins} of ${cells} cells` : ""}`;
  const others = rest.map((other) => `${other.split} has ${changeFigure(other.error)} error and ${timeChange(other)}`);
  return [`Split: ${head}. Against ${level.length > 0 ? first.split : "it"}, ${others.join("; ")}.`];
}

function stepLine(title: string, steps: Step[]): string[] {
  const parts = steps.map((step) => `${step.from}→${step.to}: ${changeFigure(step.error)} error, ${timeChange(step)}`);
  return parts.length > 0 ? [`${title} ${parts.join("; ")}.`] : [];
}

function tablesOf({ rows }: GridVerdict, key: ErrorKey, clock: TimeKey, marked: Set<MeasuredRow>): TitledTable[] {
  const sizes = valuesAlong(rows, "mapSize");
  const figure = key === "flip" ? flipFigure : formatPercent;
  const cellOf = (row?: MeasuredRow) =>
    row ? `${marked.has(row) ? FRONTIER_MARK : ""}${figure(row[key]!)}/${msFigure(row[clock]!)}` : "–";
  return [...Map.groupBy(rows, ({ settings }) => facetsOf(settings).split)].map(([split, own]) => {
    const lines = valuesAlong(rows, "cascades").map((count) => [
      `${count} ×`,
      ...sizes.map((size) =>
        cellOf(own.find(({ settings }) => facetsOf(settings).cascades === count && facetsOf(settings).mapSize === size))
      ),
    ]);
    return { title: split, table: figuresTable([split, ...sizes.map((size) => `${size}²`)], lines) };
  });
}

/** `rows` are those of `scene`. */
export function answersFor(rows: readonly Row[], scene?: SceneRecord): Answers {
  const { blindViews = [], views = 1 } = scene ?? {};
  const warnings = [
    ...blindnessLines(blindViews, views),
    ...clockLines(rows.filter(isMeasured)),
    ...loadLines(rows),
    ...caveatsFor(rows.map(({ settings }) => settings)),
  ];
  const measured = blindViews.length < views ? rows.filter(isMeasured) : [];
  const key = errorKeyOf(measured);
  const clock = timeKeyOf(rows.filter(isMeasured));
  const verdicts = gridVerdicts(measured, key);
  const marked = new Set(frontier(measured));
  const grids = (verdicts.length > MOST_GRIDS ? [] : verdicts).map((verdict) => {
    const under = verdict.splits.length > 0 ? ` under ${verdict.splits[0].split}` : "";
    const doubled = verdict.mapSizes.every(({ from, to }) => to === 2 * from);
    return {
      title: heldFixed(verdict),
      lines: [
        ...splitLine(verdict),
        ...stepLine(`More cascades${under}:`, verdict.cascades),
        ...stepLine(doubled ? `A doubled map${under}, at 4× the memory:` : `A larger map${under}:`, verdict.mapSizes),
      ],
      tables: tablesOf(verdict, key, clock, marked),
    };
  });
  return {
    warnings,
    clock,
    grids,
    key: grids.length > 0
      ? `Cells are ${ERRORS[key].title} / ${clock === "gpuMs" ? "GPU" : "frame"} ms, by cascades and map size.`
      : "",
    picks: recommend(measured).flatMap(picksOf),
  };
}
