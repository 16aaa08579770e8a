import type { Stage } from "../../src/render/stage.ts";
import type { Scene } from "../../src/scene/scene.ts";
import { type Shot, shotOf } from "../../src/views/shots.ts";
import type { ViewOptions } from "../../src/views/views.ts";
import { setupOf } from "../peers/setup.ts";
import type { Subject } from "./real.ts";

/** A view of `loaded`, whose plain form is on `stage`, with the same finite planes for an engine and for its model. */
export function subjectOf(stage: Stage, loaded: Scene, options: ViewOptions): { subject: Subject; shot: Shot } {
  const given = shotOf(loaded, options);
  const subject = setupOf(stage, [given(0)]);
  const [{ near, far }] = subject.cameras;
  return { subject, shot: (frame) => ({ ...given(frame), camera: { ...given(frame).camera, near, far } }) };
}
