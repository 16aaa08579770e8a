// How charts tell the rows of one scene apart.
import { errorSteps, frontier, recommend } from "../../study/results/frontier.ts";
import type { MeasuredRow } from "../../study/results/results.ts";

/** From the most important. All but the last are on the frontier. */
export const STANDINGS = [
  { standing: "best", legend: "best trade-off" },
  { standing: "step", legend: "least wrong for its time" },
  { standing: "lean", legend: "unbeaten once memory counts" },
  { standing: "beaten", legend: "beaten on time, memory and error" },
] as const;

export type Standing = typeof STANDINGS[number]["standing"];

/** Returns a function that gives the standing of each of `rows`. */
export function standings(rows: readonly MeasuredRow[]): (row: MeasuredRow) => Standing {
  const [best, steps, unbeaten] = [recommend(rows).at(0)?.best, errorSteps(rows), frontier(rows)];
  return (row) => row === best ? "best" : steps.includes(row) ? "step" : unbeaten.includes(row) ? "lean" : "beaten";
}
