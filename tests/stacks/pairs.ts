// A short, seeded list of configurations in which every value of each setting meets every value of each other.
import * as fc from "fast-check";
import { InputError } from "../../src/errors.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { SETTING_NAMES, SETTINGS } from "../../src/settings/settings.ts";
import { checkMapsFit } from "../../src/shadows/maps/storage.ts";

/** For the settings that are not a choice: off and on, or the least, an odd one and the most. */
const NUMBERS = {
  cascades: [1, 3, 8],
  mapSize: [16, 250],
  lambda: [0, 1],
  thrift: [0, 0.4],
  splits: [[9, 25], ["20%", "50%"]],
  shadowDistance: ["auto", 40],
  fade: [0, 0.3],
  blend: [0, 0.1, 1],
  sunAngle: [0, 2],
  sunRays: [5, 64],
  bleedReduction: [0, 0.95],
  depthBias: [0, 2],
  slopeBias: [0, 2],
  normalBias: [0, 1],
};

export const VALUES = Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].choices ?? NUMBERS[name]]));

/** These fix each other, so a configuration may leave one to follow from the other. */
const OPTIONAL = ["cascades", "splits"];

/** Each pair of values in `row`, as text. */
export function pairsIn(row) {
  const parts = SETTING_NAMES.filter((name) => row[name] !== undefined).map((name) => `${name}=${row[name]}`);
  return parts.flatMap((first, i) => parts.slice(i + 1).map((second) => `${first} ${second}`));
}

/** Every pair of values, each as a configuration of two settings. */
export const PAIRS = SETTING_NAMES.flatMap((a, i) =>
  SETTING_NAMES.slice(i + 1).flatMap((b) => VALUES[a].flatMap((x) => VALUES[b].map((y) => ({ [a]: x, [b]: y }))))
);

/** The values of `row` that no other overrules, or nothing if it is refused. Only those have been put to the test. */
function inForce(row, limits) {
  try {
    const settings = resolveSettings(row);
    checkMapsFit(settings, limits);
    return Object.fromEntries(Object.entries(row).filter(([name, value]) => `${settings[name]}` === `${value}`));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Greedy: each row starts from a pair that is still open, and is improved a setting at a time. */
export async function coveringRows(seed, limits) {
  const choices = (name) => OPTIONAL.includes(name) ? [...VALUES[name], undefined] : VALUES[name];
  const anyRow = fc.record(Object.fromEntries(SETTING_NAMES.map((name) => [name, fc.constantFrom(...choices(name))])));
  const starts = await fc.sample(anyRow, { seed, numRuns: 400, unbiased: true });
  const open = new Map(PAIRS.map((pair) => [pairsIn(pair)[0], pair]));
  const rows = [];
  for (const [key, pair] of open) {
    // To be drawn counts most, then to have the pair in force, then the other pairs.
    const merit = (row) => {
      const held = inForce(row, limits);
      const pairs = pairsIn(held ?? {});
      return (held ? 2 * PAIRS.length : 0) + (pairs.includes(key) ? PAIRS.length : 0) +
        pairs.filter((one) => open.has(one)).length;
    };
    const best = (candidates) => candidates.map((row) => [merit(row), row]).reduce((a, b) => b[0] > a[0] ? b : a)[1];
    let row = best(starts.map((start) => ({ ...start, ...pair })));
    for (const name of SETTING_NAMES.filter((name) => !(name in pair))) {
      row = best(choices(name).map((value) => ({ ...row, [name]: value })));
    }
    rows.push(row);
    for (const covered of [key, ...pairsIn(inForce(row, limits) ?? {})]) open.delete(covered);
  }
  return rows;
}
