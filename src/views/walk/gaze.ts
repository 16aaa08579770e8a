// Which way to look along a route, and which part of it is worth keeping.
import { subtract } from "../../cascades/vector.ts";
import { BEARINGS, type Outlook, wrapped } from "./outlook.ts";

/** A place on a route, and the bearing that is looked along there, which may count more than one whole turn. */
export interface Stop {
  outlook: Outlook;
  gaze: number;
}

/** The turns, in bearings, that the gaze may make in a stride. Each bearing costs `TURN_COST` of the view's merit. */
const TURNS = [0, 1, -1, 2, -2];
const TURN_COST = 0.04;
/** The share of its merit that a view keeps if it looks straight back, or is from the edge of things. */
const BACKWARD = 0.4;
const OUTSIDE = 0.3;
/** As shares of a route's mean merit: it does not start or end with a dull view, and never takes in a bad one. */
const DULL = 0.5;
const BAD = 0.15;

export const bestOf = (values: readonly number[]): number => values.indexOf(Math.max(...values));

/** The bearings with the most merit in all that turn slowly and look forward, by Viterbi's algorithm. */
function gazesAlong(route: readonly Outlook[]): Stop[] {
  let totals: number[] = new Array(BEARINGS).fill(0);
  const turns = route.map(({ merits }, i) => {
    const [dx, , dz] = subtract(route[Math.min(i + 1, route.length - 1)].foot, route[Math.max(i - 1, 0)].foot);
    const options = totals.map((_, gaze) => {
      const forward = (1 + Math.cos(2 * Math.PI * gaze / BEARINGS - Math.atan2(dx, dz))) / 2;
      // The square root prefers views that are all fair to some that are fine and some that are bad.
      const merit = Math.sqrt(merits[gaze] * (BACKWARD + (1 - BACKWARD) * forward));
      const sums = TURNS.map((turn) => totals[wrapped(gaze - turn)] + merit * (1 - TURN_COST * Math.abs(turn)));
      return { total: Math.max(...sums), turn: TURNS[bestOf(sums)] };
    });
    totals = options.map(({ total }) => total);
    return options.map(({ turn }) => turn);
  });
  const stops: Stop[] = [];
  for (let i = route.length - 1, gaze = bestOf(totals); i >= 0; gaze -= turns[i--][wrapped(gaze)]) {
    stops.unshift({ outlook: route[i], gaze });
  }
  return stops;
}

export const meritAt = ({ outlook, gaze }: Stop): number =>
  outlook.merits[wrapped(gaze)] * (outlook.isAmongThings ? 1 : OUTSIDE);
export const meanMerit = (stops: readonly Stop[]): number =>
  stops.reduce((sum, stop) => sum + meritAt(stop), 0) / stops.length;

/** The stretch that has the most merit above what is dull. */
function bestStretch(stops: readonly Stop[]): Stop[] {
  const mean = meanMerit(stops);
  let best = { from: 0, to: 1, gain: 0 };
  for (let from = 0, to = 1, gain = 0; to <= stops.length; to++) {
    const merit = meritAt(stops[to - 1]);
    gain += merit < BAD * mean ? -Infinity : merit - DULL * mean;
    if (gain > best.gain) best = { from, to, gain };
    if (gain < 0) [from, gain] = [to, 0];
  }
  return stops.slice(best.from, best.to);
}

/** The best part of a route, with the way to look at each place. */
export const stopsAlong = (route: readonly Outlook[]): Stop[] => bestStretch(gazesAlong(route));
