// What a grid of splits, cascade counts and map sizes shows, in sentences.
import { titleOf } from "../../engines/caveats.ts";
import { type Config, defaultsOf, type EngineSettings, isEngine } from "../../engines/config.ts";
import { flagOf } from "../../errors.ts";
import { BIAS_SETTINGS, SETTING_NAMES, type SettingName, SETTINGS } from "../../settings/settings.ts";
import { facetsOf, heldFixedIn, isClassic } from "../../study/results/facets.ts";
import type { Change, GridVerdict, Step } from "../../study/results/verdict.ts";
import { changeFigure, significant } from "./format.ts";

/** Splits whose errors are within this factor are not worth telling apart: another view could turn them round. */
const SAME_ERROR = 1.02;

const LIST = new Intl.ListFormat("en-GB");

/** What a grid is called: as a heading, and within a sentence. */
export interface GridName {
  title: string;
  phrase: string;
}

/** Names a grid by what tells it from the `other` one, or by its fit or engine if it is alone. */
export function gridName(settings: Config, other?: Config): GridName {
  const theirs = new Map(heldFixedIn(other ?? settings));
  const differing = new Map(heldFixedIn(settings).filter(([name, value]) => `${value}` !== `${theirs.get(name)}`));
  const named = (title: string, phrase = title) => ({ title, phrase });
  if (isEngine(settings)) {
    const sameEngine = other && isEngine(other) && other.engine === settings.engine;
    return named(
      [titleOf(settings.engine), ...sameEngine ? [...differing].map((pair) => pair.join(" ")) : []].join(", "),
    );
  }
  const { preset, fit } = settings;
  if (differing.has("preset")) return named(`Preset ${preset}`, `the ${preset} preset`);
  if (other && !differing.has("fit")) {
    return named([...differing].map(([name, value]) => `${flagOf(name)} ${value}`).join(", "));
  }
  if (fit === "samples") return named("Samples fit (SDSM)", "the samples fit (SDSM)");
  if (other && isClassic(other)) return named(`The ${fit} fit`, `the ${fit} fit`);
  return named("Classic fit", "a classic fit, as most engines have");
}

function heldFixedInEngine(settings: EngineSettings): string {
  const defaults = defaultsOf(settings.engine);
  const changed = heldFixedIn(settings).filter(([name, value]) =>
    name in defaults && `${value}` !== `${defaults[name]}`
  );
  const others = changed.length > 0 ? `, but for ${changed.map((pair) => pair.join(" ")).join(", ")}` : "";
  return `These rows use the defaults of ${titleOf(settings.engine)}${others}.`;
}

/** The settings that all the grid's rows share. */
export function heldFixed({ settings, rows }: GridVerdict): string {
  if (isEngine(settings)) return heldFixedInEngine(settings);
  const { fit, biasMode, depthBias, slopeBias, normalBias, filter, lambda } = settings;
  const bias = biasMode === "auto"
    ? "auto bias"
    : `manual bias (depth ${depthBias}, slope ${slopeBias}, normal ${normalBias})`;
  const said = ["split", "cascades", "mapSize", "fit", "filter", "lambda", ...BIAS_SETTINGS];
  const isChanged = (name: SettingName) => `${settings[name]}` !== `${SETTINGS[name].default}`;
  const others = SETTING_NAMES.filter((name) => !said.includes(name) && isChanged(name));
  return `These rows use ${
    LIST.format([
      `the ${fit} fit`,
      bias,
      `filter ${filter}`,
      ...rows.some(({ settings }) => facetsOf(settings).split === "blend") ? [`λ ${lambda} for blend`] : [],
      ...others.map((name) => `${flagOf(name)} ${settings[name]}`),
    ])
  }.`;
}

/** "36% more error", "2.4 times the error" or "12% less time". */
function amount(ratio: number, noun: string): string {
  if (ratio >= 1.995) return `${significant(ratio, 2, 1)} times the ${noun}`;
  const percent = Math.round(100 * Math.abs(ratio - 1));
  return percent === 0 ? `the same ${noun}` : `${percent}% ${ratio > 1 ? "more" : "less"} ${noun}`;
}

const isLevel = ({ error }: Change): boolean => error < SAME_ERROR;

/** The splits that have the least error: one, or several that tie. */
export const bestSplits = ({ splits }: GridVerdict): string[] => splits.filter(isLevel).map(({ split }) => split);

/** Which split wins, and by how much. Time is left out unless the rows are `timed` well enough to rank them. */
export function splitSentence(verdict: GridVerdict, { phrase }: GridName, timed: boolean): string {
  const { splits: [first, ...rest], cells, wins } = verdict;
  const best = bestSplits(verdict);
  const head = best.length > rest.length
    ? "the splits have about the same error"
    : best.length > 1
    ? `${LIST.format(best)} tie for the least error`
    : `${first.split} is the best split${wins < cells ? " on average" : ""}`;
  const timeShows = ({ timeTies }: Change) => timed && !timeTies;
  const rivals = rest.filter((rival) => !isLevel(rival) || timeShows(rival)).map((rival) =>
    `${rival.split} has ${amount(isLevel(rival) ? 1 : rival.error, "error")}` +
    (timeShows(rival) ? ` in ${amount(rival.time, "time")}` : "")
  );
  const tie = timed && !rest.some(timeShows) ? "; none is measurably faster" : "";
  return `With ${phrase}, ${head}${rivals.length > 0 ? `: ${LIST.format(rivals)}` : ""}${tie}.`;
}

/** A sentence, or the opening of a list with its items. */
export interface Finding {
  text: string;
  items: string[];
}

export const findingText = ({ text, items }: Finding): string =>
  items.length > 0 ? `${text} ${items.join("; ")}.` : text;

function stepFinding(text: string, steps: Step[]): Finding[] {
  const items = steps.map(({ from, to, error, time, timeTies }) =>
    `${from}→${to}: ${changeFigure(error)} error, ${timeTies ? "a tie in time" : `${changeFigure(time)} time`}`
  );
  return items.length > 0 ? [{ text, items }] : [];
}

/** How often the best split wins, and what more cascades and larger maps buy and cost under it. */
export function findings({ splits: [first], cells, wins, cascades, mapSizes }: GridVerdict): Finding[] {
  const under = first ? ` under ${first.split}` : "";
  const doubled = mapSizes.every(({ from, to }) => to === 2 * from);
  return [
    ...first && cells > 1
      ? [{
        text: `Split: ${first.split} has the least error in ${wins} of ${cells} combinations of cascades and map size.`,
        items: [],
      }]
      : [],
    ...stepFinding(`More cascades${under}:`, cascades),
    ...stepFinding(doubled ? `A doubled map${under}, at 4× the memory:` : `A larger map${under}:`, mapSizes),
  ];
}
