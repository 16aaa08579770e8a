import type { Camera } from "../../cascades/frustum.ts";
import type { SceneCamera } from "../../scene/scene.ts";

/** The camera named "path". `along` takes the progress from 0 to 1, which is held before the start and after the end. */
export function pathCamera(duration: number, along: (progress: number) => Camera): SceneCamera {
  return { name: "path", duration, at: (time) => along(Math.min(Math.max(time / duration, 0), 1)) };
}

/** The still camera named "overview". */
export function overviewCamera(camera: Camera): SceneCamera {
  return { name: "overview", duration: 0, at: () => ({ ...camera }) };
}
