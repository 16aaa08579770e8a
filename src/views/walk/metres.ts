// A person's eye height in a file, which is meant to be in metres but often is not.
import { boxAround } from "../../cascades/vector.ts";
import type { Detail } from "./details.ts";
import type { Sign } from "./signs.ts";

/** An eye height, and what it rests on. */
export interface Stature {
  eyeHeight: number;
  /** If it is a real person's, the signs that agree with metres. There may be none. */
  metres?: Sign[];
}

const PERSON = 1.65;
/** The heights, in metres, that are built for people. Games build larger than architects do. */
const HEIGHTS: Record<Sign, [least: number, most: number]> = {
  doors: [1.8, 4.5],
  steps: [0.1, 0.35],
  ceilings: [2, 7],
};
/** A sign counts once it is measured this many times, and agrees with metres if this share of the heights do. */
const WITNESSES = 3;
const AGREEING = 1 / 3;
/** A level whose proportions give an eye height above this is in other units, whatever its signs say. */
const GIANT = 8;
/** With no signs to go by, a level may be a miniature if its eye height or the spread of its detail is under these. */
const TINY = 0.12;
const LEAST_SPREAD = 20;

/** The signs that agree with metres, or undefined if a person of real size does not belong in the level. */
function signsOfMetres(signs: Record<Sign, number[]>, details: readonly Detail[], guess: number): Sign[] | undefined {
  if (guess > GIANT) return undefined;
  const found = (Object.keys(signs) as Sign[]).map((sign) => {
    // A gap that even the guessed person could not stand in, as under a pallet, is no sign of a miniature.
    const lowest = sign === "steps" ? 0 : Math.min(guess, PERSON);
    return { sign, heights: signs[sign].filter((height) => height > lowest) };
  }).filter(({ heights }) => heights.length >= WITNESSES);
  const { agree = [], small = [], large = [] } = Object.groupBy(found, ({ sign, heights }) => {
    const [least, most] = HEIGHTS[sign];
    const [under, over] = [heights.filter((height) => height < least), heights.filter((height) => height > most)];
    if (under.length + over.length <= (1 - AGREEING) * heights.length) return "agree";
    return under.length > over.length ? "small" : "large";
  });
  const isLow = guess < PERSON;
  const against = isLow ? small : large;
  if (agree.length > 0) return agree.length >= against.length ? agree.map(({ sign }) => sign) : undefined;
  const { min, max } = boxAround(details.map(({ point }) => point));
  const isWide = Math.hypot(max[0] - min[0], max[2] - min[2]) > LEAST_SPREAD;
  return isLow && guess > TINY && isWide && against.length === 0 ? [] : undefined;
}

/**
 * `guess` is the eye height that the level's proportions give, which furniture and props pull down. A low guess is
 * therefore overruled in any wide level that has no sign against that.
 */
export function statureIn(signs: Record<Sign, number[]>, details: readonly Detail[], guess: number): Stature {
  const metres = signsOfMetres(signs, details, guess);
  return metres ? { eyeHeight: PERSON, metres } : { eyeHeight: guess };
}
