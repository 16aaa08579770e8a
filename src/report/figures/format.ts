// Figures as people read them: three significant digits, and never an exponent.
import { MIB } from "../../gpu/resources.ts";
import { intervalOf, type Timed, type TimeKey } from "../../study/results/costs.ts";

/** `value` to `digits` significant digits, but with all of its whole part and at most `maxDecimals` decimals. */
export function significant(value: number, digits: number, maxDecimals: number): string {
  if (!Number.isFinite(value)) return "–";
  if (value === 0) return "0";
  // Rounding first keeps 9.996 from becoming 10.00.
  const exponent = Number(value.toExponential(digits - 1).split("e")[1]);
  const text = value.toFixed(Math.min(maxDecimals, Math.max(0, digits - 1 - exponent)));
  return Number(text) === 0 && value > 0 ? `<${(10 ** -maxDecimals).toFixed(maxDecimals)}` : text;
}

/** Milliseconds without the unit, for a column that names it: 0.050, 1.23, 123, 5000. */
export function msFigure(ms: number): string {
  return significant(ms, 3, 3);
}

/** A time with its unit: 0.050 ms, 12.3 ms, 5.00 s. */
export function formatMs(ms: number): string {
  return Math.abs(ms) >= 999.5 ? `${significant(ms / 1000, 3, 2)} s` : `${msFigure(ms)} ms`;
}

/** Milliseconds and half their 95% interval, without the unit: 12.3 ± 0.4. The doubt is rounded up, never to zero. */
export function timeFigure(time: Timed, key: TimeKey = "frameMs"): string {
  const figure = msFigure(time[key]!);
  const [low, high] = intervalOf(time, key);
  const decimals = figure.split(".")[1]?.length ?? 0;
  // Rounding to a millionth first keeps 0.30000000000000004 from becoming 0.4.
  const steps = Math.ceil(Number(((high - low) / 2 * 10 ** decimals).toFixed(6)));
  return steps > 0 ? `${figure} ± ${(steps / 10 ** decimals).toFixed(decimals)}` : figure;
}

/** A mean ꟻLIP: 0, <0.00001, 0.00003, 0.0123. */
export function flipFigure(flip: number): string {
  return significant(flip, 3, 5);
}

/** A ratio as a change: +12%, −3%. */
export function changeFigure(ratio: number): string {
  const percent = Math.round(100 * (ratio - 1));
  return percent === 0 ? "±0%" : `${percent > 0 ? "+" : "−"}${Math.abs(percent)}%`;
}

/** Bytes as MiB without the unit: 0.25, 16, 21.3, 512. */
export function mibFigure(bytes: number): string {
  return significant(bytes / MIB, 3, 3).replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
}

/** Bytes as MiB: 16 MiB. */
export function formatBytes(bytes: number): string {
  return `${mibFigure(bytes)} MiB`;
}

/** A percentage without the sign: 0, <0.0001, 0.0003, 0.211, 50.0. */
export function percentFigure(percent: number): string {
  return significant(percent, 3, 4);
}

/** A percentage (not a fraction): 0.211%. */
export function formatPercent(percent: number): string {
  return `${percentFigure(percent)}%`;
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** A count in at most five characters: 12, 3.68K, 1.2M. */
export function formatCount(count: number): string {
  return COMPACT.format(Math.round(count));
}
