import type { Stage } from "../../src/render/stage.ts";
import type { Shot } from "../../src/views/shots.ts";
import { setupOf } from "../peers/setup.ts";
import type { Take } from "./real.ts";

/** A view of the plain scene on `stage`, with the same finite planes for an engine and for its model. */
export function takeOf(stage: Stage, given: Shot): { take: Take; shot: Shot } {
  const { cameras: [camera], sun, size } = setupOf(stage, [given(0)]);
  const { near, far } = camera;
  return {
    take: { camera, sun, size },
    shot: (frame) => ({ ...given(frame), camera: { ...given(frame).camera, near, far } }),
  };
}
