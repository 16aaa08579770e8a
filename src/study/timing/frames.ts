// The frames that are timed.
import type { Stamper } from "../../gpu/pass_timer.ts";
import { withoutShadows } from "../../render/reference.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { Stage } from "../../render/stage.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Shot } from "../../views/shots.ts";
import type { View } from "../../views/views.ts";
import type { Frames } from "./batch.ts";

/** The camera goes back and forth over this many steps, so that every batch does the same work. */
export const STEPS = 8;

/** The step of the camera's movement in a frame. */
export const stepOf = (frame: number): number => Math.abs(frame % (2 * STEPS) - STEPS);

function moving(draw: (view: View, stamp?: Stamper) => void, shots: readonly Shot[]): Frames {
  let drawn = 0;
  // Worked out beforehand, since following a camera's path is no part of drawing a frame.
  const views = shots.map((shot) => Array.from({ length: STEPS + 1 }, (_, step) => shot(step, true)));
  return (frame, stamp) => draw(views[frame % shots.length][stepOf(drawn++)], stamp);
}

/**
 * Whole lit frames that take `shots` in turn, with the camera moving in each. Every map is drawn every time, unless
 * `reuse` lets the cache work; a run of frames then stays with one shot, as a cache would see it.
 */
export function framesOf(renderer: Renderer, shots: readonly Shot[], reuse = false): Frames {
  return moving((view, stamp) => {
    if (!reuse) renderer.shadows.invalidate();
    renderer.draw(view, stamp);
  }, reuse ? shots.slice(0, 1) : shots);
}

/** The same frames with no shadows. Of the settings, only `instancing` changes those. */
export function bareFramesOf(stage: Stage, instancing: Settings["instancing"], shots: readonly Shot[]): Frames {
  return moving(withoutShadows(stage, instancing === "on"), shots);
}
