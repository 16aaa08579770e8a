// How much the machine's speed changed while rows were timed.
import { timeKeyOf } from "../results/costs.ts";
import type { MeasuredRow } from "../results/results.ts";
import { median, weightedMedian } from "../statistics.ts";
import { STEADY } from "./steady.ts";

/** The factor between the machine's slow and fast moments, and whether the rows' times are corrected for it. */
export function unsteadiness(rows: readonly MeasuredRow[]): { swing: number; corrected: boolean } | undefined {
  if (rows.length === 0) return undefined;
  const key = timeKeyOf(rows);
  const corrected = rows.every(({ loads }) => loads);
  // An older file has only the fixed workload, and a row's samples were taken one after another.
  const loads = rows.flatMap((row) =>
    corrected ? (key === "gpuMs" ? row.gpuLoads : row.loads)! : [median(row.calibrationMs)]
  );
  const [fast, slow] = (corrected ? [0.1, 0.9] : [0, 1]).map((share) =>
    weightedMedian(loads, loads.map(() => 1), share)
  );
  return slow / fast > STEADY ? { swing: slow / fast, corrected } : undefined;
}
