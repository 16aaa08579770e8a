// What a search found, in the same words whether it was of an engine or of Sundial's own settings.
import type { Vec3 } from "../../cascades/vector.ts";
import { caveatsFor } from "../../engines/caveats.ts";
import type { Config } from "../../engines/config.ts";
import { formatPercent, significant } from "../../report/figures/format.ts";
import { clockLines } from "../../report/figures/wording.ts";
import { counted } from "../../scene/wording.ts";
import { isSmooth, timeKeyOf } from "../../study/results/costs.ts";
import { type EngineTuning, losesElsewhere } from "../../study/tune/engine/tuner.ts";
import type { Trial } from "../../study/tune/search.ts";
import type { Tuning } from "../../study/tune/tuner.ts";
import type { TuningViews } from "../../views/tuning/tuning_views.ts";
import type { Size } from "../../views/views.ts";

type Row = [name: string, trial: Trial<Config>];

export interface Findings {
  config: Config;
  /** The sun of the first view, which an engine's lines may name. A search that was stopped does not give it. */
  sun?: Vec3;
  headline: string;
  /** Set if the browser's clock is too coarse for the rows' times to be shown. */
  untimed?: boolean;
  /** The winner and its rivals. A search that was stopped has none. */
  rows: Row[];
  warnings: string[];
  remarks: string[];
}

const ELSEWHERE = "… on other views";

function findingsOf(tuning: Tuning | EngineTuning, rivals: Row[], size: Size): Findings {
  const { winner, withinBudget, check, trials, views, warnings } = tuning;
  const rows: Row[] = [
    [withinBudget ? "Winner" : "Closest", winner],
    ...check ? [[ELSEWHERE, check] as Row] : [],
    ...rivals,
  ];
  const timed = rows.map(([, trial]) => trial);
  return {
    config: winner.settings,
    sun: views[0].sun,
    headline: withinBudget ? "The winner is in B." : "Nothing that was tried is within the limit. The closest is in B.",
    rows,
    warnings: [
      ...warnings,
      ...withinBudget && check && !check.withinBudget ? ["On other views, the winner is over the limit."] : [],
    ],
    remarks: [
      `The search tried ${counted(trials, "configuration")} on ${counted(views.length, "view")} at ${size.join("×")}.`,
      ...check ? [] : ["No other view was checked. Tune for a path to have that done."],
      ...timeKeyOf(timed) === "gpuMs"
        ? ["The CPU holds these frames back, so the times are the GPU's own."]
        : clockLines(timed),
    ],
  };
}

export const withoutTimes = (found: Findings): Findings => (
  {
    ...found,
    untimed: true,
    remarks: [...found.remarks, "This browser's clock is too coarse to time the search's frames."],
  }
);

export function ownFindings(tuning: Tuning, size: Size): Findings {
  const { before, textbook } = tuning;
  return findingsOf(tuning, [...before ? [["A", before] as Row] : [], ["Textbook", textbook]], size);
}

/** Why a winner was chosen though the table gives its rival less error. */
function excusesFor({ winner, before, look }: EngineTuning, rival: string): string[] {
  if (before.flip >= winner.flip) return [];
  const faults = [
    ...look === "smooth" && isSmooth(winner) && !isSmooth(before) ? ["stepped edges"] : [],
    ...before.acne > winner.acne ? ["more acne"] : [],
    ...before.gap! > winner.gap! ? ["a wider gap at the figure's feet"] : [],
    ...before.shadowBytes > winner.shadowBytes ? ["larger maps"] : [],
  ];
  const but = faults.length > 0 ? `, but has ${new Intl.ListFormat("en").format(faults)}` : "";
  return [`${rival} has a lower FLIP than the winner${but}.`];
}

export function engineFindings(tuning: EngineTuning, { footings, sunIsMadeUp }: TuningViews, size: Size): Findings {
  const { winner, before, defaults, check, allowedFlicker } = tuning;
  const rival = before.given ? "A" : "Bias mended";
  const found = findingsOf(tuning, [[rival, before], [ELSEWHERE, check.before], ["Defaults", defaults]], size);
  const height = footings.find((footing) => footing)?.height;
  found.warnings.push(...excusesFor(tuning, before.given ? rival : `"${rival}"`));
  if (losesElsewhere(tuning)) {
    const whose = before.given ? "A is" : "the defaults with a mended bias are";
    found.warnings.push(`On other views, ${whose} nearer the truth. Tune for a longer path, or raise the limit.`);
  }
  if (winner.flicker > allowedFlicker) {
    const [has, allowed] = [winner.flicker, allowedFlicker].map(formatPercent);
    found.warnings.push(`The winner flickers by ${has}, which is more than ${allowed}.`);
  }
  found.remarks.push(
    ...before.given ? [] : [`"${rival}" is the engine's defaults in the winner's memory, with only their bias tuned.`],
    ...sunIsMadeUp ? ["The scene has no sun, so a middle, a low and a high one were made up."] : [],
    ...height
      ? [`A figure ${significant(height, 3, 6)} tall stood in view, and a gap at its feet counted heavily.`]
      : [],
    "The parameters suit this camera's field of view and its near and far planes.",
    ...caveatsFor([winner.settings]),
    ...tuning.remarks,
  );
  return found;
}
