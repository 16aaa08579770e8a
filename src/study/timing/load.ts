// How busy the machine was while each row was timed, going by the calibration workload.
import type { MeasuredRow } from "../results/results.ts";
import { median } from "../statistics.ts";

/** Rows whose loads differ by more than this factor were not timed on equal terms. */
const STEADY = 1.25;

/** Gives a row's calibration time as a multiple of the median over `rows`: above 1, the machine was slower then. */
export function loadAmong(rows: readonly MeasuredRow[]): (row: MeasuredRow) => number {
  const usual = median(rows.map((row) => median(row.calibrationMs)));
  return (row) => median(row.calibrationMs) / usual;
}

/** The factor between the machine's slowest and fastest moments, if it is enough to upset a ranking by time. */
export function unsteadiness(rows: readonly MeasuredRow[]): number | undefined {
  const loads = rows.map(loadAmong(rows));
  const swing = Math.max(...loads) / Math.min(...loads);
  return swing > STEADY ? swing : undefined;
}
