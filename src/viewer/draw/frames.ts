// One picture of a state: an image and a reading for each side of the wipe.
import type { Renderer } from "../../render/renderer.ts";
import type { Picture } from "../../render/stage.ts";
import type { Clock } from "../../study/timing/clock.ts";
import type { View } from "../../views/views.ts";
import type { Side, State } from "../state/state.ts";
import { type Easel, sidesOf } from "./easel.ts";
import { errorMap } from "./error_map.ts";
import { type Image, snapshot } from "./images.ts";
import { isCoarse, type Reading, readingOf, timeDraw } from "./readings.ts";

export interface Half {
  image: Image;
  /** The truth has none. */
  reading?: Reading;
  /** What a score is made from. Only a still frame has it. */
  drawn?: { side: Side; renderer: Renderer; visibility: Uint8Array; lit: Picture };
}

export interface Job {
  state: State;
  view: View;
  /** Where the picture is drawn. */
  easel: Easel;
  /** Where frozen cascades are fitted: at the full size, which the `samples` fit depends on. */
  full: Easel;
  /** A moving frame is drawn for speed, and a still one exactly as `render` draws it. */
  moving: boolean;
}

/** Whether a picture cannot be shown until the truth is traced. */
export const showsTruth = ({ wipe, show, frozen }: State): boolean => wipe === "truth" || show === "errors" && !frozen;

async function frozenHalf({ state, view, easel: { stage }, full }: Job, side: Side): Promise<Half> {
  const frozen = await full.frozenOf(state, side, view);
  const { renderer, cascades } = frozen;
  const reading = { ...readingOf(renderer), cascades };
  const { show } = state;
  if (show === "maps") return { reading, image: await renderer.relight(show) };
  await stage.gpu.checked(() => frozen.draw(stage, view, show === "errors" ? "lit" : show));
  return { reading, image: await snapshot(stage) };
}

async function movingHalf(clock: Clock, { state, view, easel }: Job, side: Side): Promise<Half> {
  const renderer = await easel.rendererOf(state, side);
  const reading = readingOf(renderer);
  const { show } = state;
  if (show === "errors") {
    const { visibility } = await renderer.mask(view);
    return { reading, image: errorMap(await easel.answerOf(renderer.settings, side, view, true), visibility) };
  }
  await renderer.prepare(view);
  const times = await timeDraw(clock, renderer, view);
  return {
    reading: isCoarse(clock) ? reading : { ...reading, times },
    image: await (show === "lit" ? snapshot(easel.stage) : renderer.relight(show)),
  };
}

async function stillHalf({ state, view, easel }: Job, side: Side): Promise<Half> {
  const renderer = await easel.rendererOf(state, side);
  const { show } = state;
  const { visibility } = await renderer.mask(view);
  const lit = await renderer.relight();
  const reading = { ...readingOf(renderer), cascades: await renderer.shadows.readStats() };
  const image = show === "lit"
    ? lit
    : show === "errors"
    ? errorMap(await easel.answerOf(renderer.settings, side, view), visibility)
    : await renderer.relight(show);
  return { image, reading, drawn: { side, renderer, visibility, lit } };
}

/** The left of the wipe, and then the right if there is one. */
export async function drawHalves(clock: Clock, job: Job): Promise<Half[]> {
  const { state, view, easel, full, moving } = job;
  if (!state.frozen) full.thaw();
  const halves: Half[] = [];
  for (const side of sidesOf(state)) {
    halves.push(
      await (state.frozen ? frozenHalf(job, side) : moving ? movingHalf(clock, job, side) : stillHalf(job, side)),
    );
  }
  if (state.wipe === "truth") {
    halves.push({ image: (await easel.answerOf(halves[0].reading!.config, "a", view, moving)).lit });
  }
  return halves;
}
