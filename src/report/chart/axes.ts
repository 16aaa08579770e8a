// The scales of a chart of error against time.
// @ts-types="@types/d3-scale"
import { scaleLinear, scaleLog } from "d3-scale";
import { offScale } from "../figures/pareto_rank.ts";

export interface Axis {
  /** The pixel that a value falls on. */
  place(value: number): number;
  /** Grid lines. A minor one's label is empty. */
  ticks: { value: number; label: string }[];
  logarithmic: boolean;
  /** The pixel at which the scale breaks off, if some values lie beyond it. */
  breakAt?: number;
}

const DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 6, useGrouping: false });

/** Pixels set aside for the errors that have no place on the log scale. */
const ZERO_BAND = 72;

function logAxis(low: number, high: number, range: [number, number], unit: string): Axis {
  const scale = scaleLog([low, high], range);
  const label = (value: number): string => DIGITS.format(value) + unit;
  // Within one decade, evenly stepped ticks are finer than logarithmic ones.
  const source = high < 10 * low ? scaleLinear([low, high], range) : scale;
  // d3's format is blank for the ticks that would crowd the axis.
  const format = source.tickFormat(10);
  const ticks = source.ticks(10).map((value) => ({ value, label: format(value) && label(value) }));
  return { place: scale, ticks, logarithmic: true };
}

/** Time, from pixel `left` to pixel `right`: logarithmic once the slowest would crowd the rest together. */
export function timeAxis(times: readonly number[], left: number, right: number): Axis {
  const [least, most] = [Math.min(...times), Math.max(...times)];
  // The labels of the fastest rows need room on the left.
  if (least > 0 && most > 4 * least) return logAxis(least / (most / least) ** 0.15, most * 1.1, [left, right], "");
  const span = Math.max(most - least, most / 10) || 1;
  const scale = scaleLinear([Math.max(0, least - 0.15 * span), most + 0.05 * span], [left, right]).nice();
  const ticks = scale.ticks(10).map((value) => ({ value, label: DIGITS.format(value) }));
  return { place: scale, ticks, logarithmic: false };
}

/** Error, from pixel `bottom` up to pixel `top`: logarithmic, with what is off that scale on a line of its own beneath. */
export function errorAxis(errors: readonly number[], bottom: number, top: number, unit: string): Axis {
  const beneath = offScale(errors, unit);
  const positive = errors.filter((error) => error > beneath.most);
  const [least, most] = positive.length > 0 ? [Math.min(...positive), Math.max(...positive)] : [0.001, 1];
  if (positive.length === errors.length) return logAxis(least / 1.3, most * 1.3, [bottom, top], unit);
  const axis = logAxis(least / 1.3, most * 1.3, [bottom - ZERO_BAND, top], unit);
  return {
    ...axis,
    place: (value) => value > beneath.most ? axis.place(value) : bottom - ZERO_BAND / 3,
    breakAt: bottom - 0.8 * ZERO_BAND,
    ticks: [{ value: 0, label: beneath.label }, ...axis.ticks],
  };
}
