import type { Camera } from "../../cascades/frustum.ts";
import type { Vec3 } from "../../cascades/vector.ts";
import { DOWN } from "../../geometry/rays/probe.ts";
import type { Size, View } from "../../views/views.ts";
import type { World } from "../scene/world.ts";
import { CAMERA_FIELDS, type State, type Store, without } from "../state/state.ts";
import { aimed, distanceOf, forwardOf, rounded, sunAngles, sunFrom } from "./moves.ts";

/** What is on screen. */
export interface Showing {
  world: World;
  state: State;
  size: Size;
}

/** A second's flight, in heights above the ground: a run, for someone who stands on it. */
const HEIGHTS_A_SECOND = 3;
/** The same, at least and at most, as shares of the scene's size. */
const SLOWEST = 1 / 200;
const FASTEST = 1 / 3;
/** An orbit is round what lies ahead, but no more than this many seconds' flight away. */
const FARTHEST_PIVOT = 4;

/** Takes the camera and the sun over from the scene, and moves them. */
export class Pilot {
  /** Multiplies the speed of flight. */
  pace = 1;
  /** Whether a hand is still on the view, so that a pause is no time to start slow work. */
  held = false;
  /** The target that was last turned about, or that the user gave. Any other is only a direction. */
  #pivot?: Vec3;

  constructor(private readonly store: Store, private readonly showing: () => Showing | undefined) {
    this.#pivot = store.state.target;
  }

  /** The world and the view as the state has them now, unless another scene is on its way. */
  get now(): (Showing & { view: View }) | undefined {
    const shown = this.showing();
    const { state } = this.store;
    if (shown?.state.scene !== state.scene) return undefined;
    try {
      return { ...shown, state, view: shown.world.viewOf(state, shown.size) };
    } catch {
      // The painter is about to say why, and to go back.
      return undefined;
    }
  }

  /** World units a second. It goes by the height above the ground, so that it suits any scene in any units. */
  speed(): number {
    const { now } = this;
    if (!now) return 0;
    const { world, view: { camera, time } } = now;
    const height = world.cast(camera.eye, DOWN, time)?.distance ?? Infinity;
    return Math.min(Math.max(HEIGHTS_A_SECOND * height, SLOWEST * world.extent), FASTEST * world.extent);
  }

  /** The change that makes `camera` the user's own. The sun stays, though it may have come with the last camera. */
  taking(camera: Camera): Partial<State> {
    const { world, state, size, view } = this.now!;
    const { eye, target, fov, ortho, near, far } = rounded(camera);
    const change = { ...without(CAMERA_FIELDS), eye, target, fov, ortho, near, far: far < Infinity ? far : undefined };
    const { sun } = world.viewOf({ ...state, ...change }, size);
    return `${sun}` === `${view.sun}` ? change : { ...change, sun: sunFrom(sunAngles(view.sun)) };
  }

  move(how: (camera: Camera) => Camera): void {
    const { now } = this;
    if (now) this.store.update(this.taking(how({ ...now.view.camera, up: undefined })));
  }

  /** As `move`, for a move that goes by the target: that is first put on what lies ahead. */
  moveAboutPivot(how: (camera: Camera) => Camera): void {
    const { now } = this;
    if (!now) return;
    const { world, state, view: { time } } = now;
    this.move((camera) => {
      if (state.target && state.target === this.#pivot) return how(camera);
      const ahead = world.cast(camera.eye, forwardOf(camera), time)?.distance ?? distanceOf(camera);
      const farthest = Math.max(FARTHEST_PIVOT * this.speed(), distanceOf(camera));
      return how(aimed(camera, Math.max(Math.min(ahead, farthest), 2 * camera.near)));
    });
    this.#pivot = this.store.state.target;
  }

  /** Changes the scene under a camera that stays where it is: a made-up one would be made up afresh. */
  rearrange(change: Partial<State>): void {
    const { now } = this;
    const isMadeUp = now && !now.world.hasOwnCamera(now.state);
    this.store.update({ ...isMadeUp && this.taking(now.view.camera), ...change });
  }

  /** Fixes the cascades to the present view, or lets them go and returns to it. */
  freeze(on: boolean): void {
    const { now } = this;
    if (!now) return;
    const { camera } = now.view;
    // The far plane would hide the cascades from outside.
    const change = this.taking(on ? { ...camera, far: Infinity } : now.state.frozen ?? camera);
    this.store.update({ ...change, frozen: on ? rounded(camera) : undefined });
  }

  /** Turns the sun round and lifts it, in radians. */
  moveSun(round: number, up: number): void {
    const { now } = this;
    if (!now) return;
    const [bearing, height] = sunAngles(now.view.sun);
    this.store.update({ sun: sunFrom([bearing + round, Math.min(Math.max(height + up, 0), Math.PI / 2)]) });
  }
}
