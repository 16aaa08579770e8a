import { modelOf } from "../../engines/caveats.ts";
import { isEngine } from "../../engines/config.ts";
import { SETTING_NAMES, type Settings } from "../../settings/settings.ts";
import { intervalOf } from "../../study/results/costs.ts";
import { frontier } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow, type Results, type Row } from "../../study/results/results.ts";
import { passNames } from "../figures/passes.ts";
import { tableCsv } from "./table.ts";

type Field = [title: string, read: (row: Row) => unknown];

const FIGURES = [
  "frameMs",
  "spreadMs",
  "encodeMs",
  "shadowBytes",
  "wrong",
  "falseShadow",
  "falseLight",
  "meanError",
  "flicker",
  "traced",
  "triangles",
  "flip",
  "shadowMs",
] as const;
const CASCADE_FIGURES = ["near", "far", "draws", "triangles", "pixelsPerTexel"] as const;

function measured(title: string, read: (row: MeasuredRow) => unknown): Field {
  return [title, (row) => isMeasured(row) ? read(row) : null];
}

/** The columns that only the rows of engines have. */
function engineFields(rows: readonly Row[]): Field[] {
  const setOf = ({ settings }: Row) => isEngine(settings) ? settings.set : {};
  const names = [...new Set(rows.flatMap((row) => Object.keys(setOf(row))))];
  return names.length === 0 ? [] : [
    ["settings.engine", ({ settings }) => isEngine(settings) ? settings.engine : null],
    ...names.map((name): Field => [`settings.set.${name}`, (row) => setOf(row)[name]]),
    ["model.note", ({ settings }) => modelOf(settings).model?.note],
  ];
}

/** A line for each row, with every figure and setting unrounded, titled by its key in results.json. */
export function resultsCsv(results: Results): string {
  const rows = results.rows.filter(isMeasured);
  const marked = new Set(frontier(rows));
  const cascades = rows.reduce((most, row) => Math.max(most, row.cascades.length), 0);
  const fields: Field[] = [
    ["scene", (row) => row.scene],
    ["name", (row) => row.name],
    ["skipped", (row) => isMeasured(row) ? null : row.skipped],
    measured("frontier", (row) => marked.has(row)),
    ...FIGURES.map((key) => measured(key, (row) => row[key])),
    ...passNames(rows.map((row) => row.passMs)).map((name) => measured(`passMs.${name}`, (row) => row.passMs?.[name])),
    ...Array.from({ length: cascades }).flatMap((_, i) =>
      CASCADE_FIGURES.map((key) => measured(`cascades.${i}.${key}`, (row) => row.cascades[i]?.[key]))
    ),
    ...SETTING_NAMES.map((
      name,
    ): Field => [`settings.${name}`, ({ settings }) => (settings as Partial<Settings>)[name]]),
    measured("samples", (row) => row.samples),
    measured("calibrationMs", (row) => row.calibrationMs),
    measured("loads", (row) => row.loads),
    measured("intervalMs.0", (row) => intervalOf(row)[0]),
    measured("intervalMs.1", (row) => intervalOf(row)[1]),
    measured("sameAs", (row) => row.sameAs),
    ["adapter", () => results.adapter.name],
    ["software", () => results.adapter.software],
    ["size", () => results.size.join("x")],
    ["commit", () => results.commit],
    ["date", () => results.date],
    ...engineFields(results.rows),
    ...(["gpuMs", "shadowGpuMs", "bound"] as const).map((key) => measured(key, (row) => row[key])),
    ...(["gpuIntervalMs", "shadowGpuIntervalMs"] as const)
      .flatMap((key) => [0, 1].map((end) => measured(`${key}.${end}`, (row) => row[key]?.[end]))),
    ...(["aliasing", "sharpAliasing"] as const).map((key) => measured(key, (row) => row[key])),
  ];
  // A spreadsheet could read the list 25,900 as one number.
  const cell = (value: unknown): string => Array.isArray(value) ? value.join(" ") : String(value ?? "");
  return tableCsv({
    columns: fields.map(([title]) => ({ title })),
    rows: results.rows.map((row) => fields.map(([, read]) => cell(read(row)))),
  });
}
