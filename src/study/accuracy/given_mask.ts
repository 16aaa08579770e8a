// Scores a mask that was drawn elsewhere, such as in an engine that has no model.
import type { Sampling } from "../../engines/config.ts";
import { litByMask } from "../../render/reference.ts";
import type { Picture } from "../../render/stage.ts";
import type { Shot } from "../../views/shots.ts";
import type { Score } from "../results/results.ts";
import type { Study } from "../study.ts";
import { ErrorTally } from "./metrics.ts";

/** A mask is taken to be turned or inverted if putting that right leaves less than this share of its wrong pixels. */
const FAR_BETTER = 0.5;

/** The usual ways in which a mask arrives, each with how to undo it. */
const MISHAPS: Record<string, (mask: Uint8Array, width: number) => Uint8Array> = {
  "upside down": (mask, width) =>
    mask.map((_, i) => mask[mask.length - width * (Math.floor(i / width) + 1) + i % width]),
  "mirrored": (mask, width) => mask.map((_, i) => mask[i + width - 1 - 2 * (i % width)]),
  "inverted": (mask) => mask.map((light) => 255 - light),
};

export interface MaskScore {
  score: Score;
  /** The frame as that mask lights it. */
  lit: Picture;
  /** What seems to have happened to the mask, if undoing it would bring it far nearer the truth. */
  mishap?: string;
}

/** A pixel that is not scored, such as one that the sun grazes, may hold anything: it is shown as the truth has it. */
export async function scoreGivenMask(
  study: Study,
  shot: Shot,
  mask: Uint8Array,
  sampling: Sampling,
): Promise<MaskScore> {
  const truth = await study.truth(shot, sampling);
  const given = await litByMask(study.stage, shot(0), mask);
  const lit = { ...given, rgba: given.rgba.map((byte, i) => truth.mask.scored[i >> 2] ? byte : truth.lit.rgba[i]) };
  const { score } = await study.tally().add(mask, lit, truth);
  const mishap = Object.keys(MISHAPS).find((name) =>
    new ErrorTally().add(MISHAPS[name](mask, lit.width), truth.mask).accuracy.wrong < FAR_BETTER * score.wrong
  );
  return { score, lit, mishap };
}
