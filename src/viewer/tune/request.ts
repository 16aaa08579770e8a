// What the user asks a search for, and the views that it comes to.
import type { EngineName } from "../../engines/engines.ts";
import type { Budget, Look } from "../../study/tune/search.ts";
import type { Size } from "../../views/views.ts";
import { CAMERA_FIELDS, type State, without } from "../state/state.ts";

/** The view on screen; the whole path of the camera that is chosen; or a path, by its file's name. */
export type Subject = "view" | "camera" | { path: string };

export interface Request {
  /** Sundial's own settings are searched if there is none. */
  engine?: EngineName;
  subject: Subject;
  budget: Budget;
  look: Look;
  trials: number;
  /** The picture's sides are divided by this. */
  divisor: number;
  /** Whether what has been changed in A is pinned, as a flag of `tune` is. */
  keep: boolean;
  /** For an engine: whether a person stands near each view. */
  figure: boolean;
}

/** The state whose camera is to be tuned for. A path is followed from end to end, so it has no time. */
export function stateFor(state: State, subject: Subject): State {
  if (subject === "view") return state;
  // A recorded path does not say that its view was orthographic.
  const camera = subject !== "camera" && { ...without(CAMERA_FIELDS), ortho: state.ortho, ...subject };
  return { ...state, ...camera, time: undefined };
}

export const sizeFor = ([width, height]: Size, { divisor }: Request): Size => [
  Math.ceil(width / divisor),
  Math.ceil(height / divisor),
];
