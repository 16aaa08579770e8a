// What the benchmark needs of another library's shadows.
import type { Camera } from "../../src/cascades/frustum.ts";
import type { Vec3 } from "../../src/cascades/vector.ts";
import type { EngineSettings } from "../../src/engines/config.ts";
import type { Gpu } from "../../src/gpu/device.ts";
import type { Size } from "../../src/views/views.ts";
import type { Batch } from "./batches.ts";
import type { Canvas } from "./canvas.ts";

/** The map memory that every renderer may use. */
export interface Budget {
  cascades: number;
  mapSize: number;
}

/** What every peer is given to draw. */
export interface Setup extends Budget {
  gpu: Gpu;
  size: Size;
  batches: readonly Batch[];
  /** The scene's diagonal. */
  extent: number;
  /** A unit vector, the way the light travels. */
  sun: Vec3;
  /** The camera at each step of its movement. All have the same finite near and far planes. */
  cameras: readonly Camera[];
}

/** A value for each of a peer's settings. */
export type Choice = Readonly<Record<string, number | string | boolean>>;

/** A peer with its scene loaded. */
export interface Rig<C extends Choice = Choice> extends AsyncDisposable {
  canvas: Canvas;
  /** Frames that a new rig needs before its image is final. */
  settleFrames: number;
  /** Takes up a choice that differs from the first in no `fixed` setting. */
  adjust(choice: C): void | Promise<void>;
  /** Submits one whole frame without waiting for it, and returns the cascades that the library says it drew. */
  draw(camera: Camera): number;
}

/** The settings to search. */
export interface Space<C extends Choice = Choice> {
  /** Combinations that work together. The search goes on from the most accurate. */
  starts: readonly C[];
  /** The values of a setting, in order. They include its value in every start. */
  ladders: { readonly [Name in keyof C]?: readonly C[Name][] };
  /** The filters that may hide the texels, from the narrowest. */
  smooth: readonly Partial<C>[];
  /** Changes that may save time at no cost in accuracy. */
  shortcuts: readonly Partial<C>[];
  /** The settings that only a new rig can change. */
  fixed: readonly string[];
}

export interface Peer<C extends Choice = Choice> {
  name: string;
  /** The maps that it makes of a budget, or why it cannot use the budget. */
  maps(budget: Budget, limits: GPUSupportedLimits): Budget | { skipped: string };
  space(setup: Setup): Space<C>;
  /** A choice as the parameters of the library's model, whose maps can be slid to measure aliasing. */
  modelOf(setup: Setup, choice: C): EngineSettings;
  /** A `mask` rig draws sun visibility in place of colour. */
  open(setup: Setup, choice: C, output: "lit" | "mask"): Promise<Rig<C>>;
}

/** A peer's lit frame is ALBEDO · (AMBIENT + N·L · visibility) against a flat sky: the cheapest that it can shade. */
export const ALBEDO = 0.8;
export const AMBIENT = 0.25;
export const SKY: Vec3 = [0.6, 0.72, 0.88];

/** Each of `values` times `factor`, to two digits, so that a setting prints as it was used. */
export const scaled = (factor: number, values: readonly number[]): number[] =>
  values.map((value) => Number((value * factor).toPrecision(2)));

/** Shadow distances to try, from the far plane inward. */
export const distancesOf = ({ cameras: [{ near, far }] }: Setup): number[] =>
  [far, ...scaled(far, [0.7, 0.5, 0.35, 0.25, 0.17, 0.12, 0.08])].filter((distance) => distance > near);
