// A bench's samples of one scene as they were taken, and the rows that they come to.
import { modelOf } from "../../engines/caveats.ts";
import { instancingOf } from "../../engines/config.ts";
import type { Settings } from "../../settings/settings.ts";
import { closeCalls } from "../results/frontier.ts";
import { isMeasured, type MeasuredRow, type Row, type SkippedRow, type Timing } from "../results/results.ts";
import { geometricMean } from "../statistics.ts";
import { shadowTimingOf, type Take, timingsOf } from "../timing/timing.ts";
import type { Configuration } from "./sweep.ts";

/** A sample of a row, of a frame without shadows, or of the fixed workload. */
export interface RoundTake extends Take<string> {
  round: number;
}

/** The rivals that are not rows. No configuration has these names. */
export const CALIBRATION = "calibration";
export const bareName = (instancing: Settings["instancing"]): string =>
  instancing === "on" ? "no shadows" : "no shadows, instancing off";

/** A row before its times are known. */
type ScoredRow = Omit<MeasuredRow, keyof Timing | "calibrationMs">;

export class Ledger {
  readonly #scored = new Map<string, ScoredRow | SkippedRow>();

  /** `rows` and `takes` are those of an interrupted run. */
  constructor(
    readonly scene: string,
    readonly configurations: readonly Configuration[],
    rows: readonly Row[] = [],
    readonly takes: RoundTake[] = [],
  ) {
    for (const row of rows) this.add(row);
  }

  add(row: ScoredRow | SkippedRow): void {
    this.#scored.set(row.name, row);
  }

  has(name: string): boolean {
    return this.#scored.has(name);
  }

  /** Why a row is skipped, if it is. */
  skipped(name: string): string | undefined {
    return (this.#scored.get(name) as Partial<SkippedRow> | undefined)?.skipped;
  }

  /** The configurations that are still to be sampled in a round. Of those that are the same, only the first is. */
  due(round: number): Configuration[] {
    const taken = new Set(this.takes.filter((take) => take.round === round).map(({ rival }) => rival));
    return this.configurations.filter(({ name, sameAs }) => !sameAs && !taken.has(name) && !this.skipped(name));
  }

  /** The rows that are skipped or have a sample, in the order of the plan. */
  get rows(): Row[] {
    const timings = timingsOf(this.takes);
    const takesOf = Map.groupBy(this.takes, ({ rival }) => rival);
    const inRounds = (samples?: number[] | null) =>
      samples && Map.groupBy(samples, (_, i) => takesOf.get(CALIBRATION)![i].round);
    const fixed = timings.get(CALIBRATION);
    const byRound = [inRounds(fixed?.samples), inRounds(fixed?.gpuSamples)];
    return this.configurations.flatMap(({ name, settings, sameAs }): Row[] => {
      const scored = this.#scored.get(sameAs ?? name);
      const timing = timings.get(sameAs ?? name);
      const key = { name, scene: this.scene, settings, ...modelOf(settings) };
      if (scored && "skipped" in scored) return [{ ...key, skipped: scored.skipped }];
      if (!scored || !timing) return [];
      const shadows = shadowTimingOf(timing, timings.get(bareName(instancingOf(settings)))!);
      const [calibrationMs, gpuCalibrationMs] = byRound.map((rounds) =>
        rounds ? takesOf.get(scored.name)!.map(({ round }) => geometricMean(rounds.get(round)!)) : null
      );
      const figures = { ...timing, ...shadows, calibrationMs: calibrationMs!, gpuCalibrationMs };
      return [{ ...scored, ...key, ...figures, ...sameAs && { sameAs } }];
    });
  }

  /** The rows whose times stand in the way of a recommendation. */
  get closeCalls(): Configuration[] {
    const close = new Set(closeCalls(this.rows.filter(isMeasured)).map(({ name }) => name));
    return this.configurations.filter(({ name }) => close.has(name));
  }
}
