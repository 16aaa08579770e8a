// Every setting, declared once. Flags, help, validation, sweep axes, files and the reference page come from here.
import type { SplitPoint } from "../cascades/splits.ts";

/** The presets that reproduce well-known recipes. */
export const RECIPES = [
  "textbook",
  "fixed-distances",
  "far-fractions",
  "few-large",
  "many-small",
  "packed-channels",
] as const;

/** The name of a preset. */
export type PresetName = "balanced" | "fast" | "exact" | typeof RECIPES[number];

/** Every shadow setting, keyed by its flag in camel case. `docs/settings.md` describes each. */
export interface Settings {
  preset: PresetName;
  cascades: number;
  mapSize: number;
  split: "uniform" | "log" | "blend" | "manual" | "adaptive";
  lambda: number;
  thrift: number;
  splits: readonly SplitPoint[];
  shadowDistance: number | "auto";
  fade: number;
  fit: "tight" | "stable" | "samples";
  select: "depth" | "radial" | "map";
  blend: number;
  filter: "hard" | "pcf2" | "pcf3" | "pcf5" | "pcf7" | "pcss" | "evsm" | "exact";
  sunAngle: number;
  /** Settings that have been resolved always have these two. */
  antialias?: "on" | "off";
  sunRays?: number;
  bleedReduction: number;
  biasMode: "auto" | "manual";
  depthBias: number;
  slopeBias: number;
  normalBias: number;
  casterFaces: "both" | "outer" | "front" | "back";
  storage: "depth32" | "depth16" | "packed-rgba8";
  cull: "on" | "off";
  instancing: "on" | "off";
  cache: "on" | "off" | "still";
}

export type SettingName = keyof Settings;

/** The values that a setting takes. */
export type Domain =
  | { type: "choice"; choices: readonly string[] }
  | { type: "integer" | "number"; min: number; max: number }
  | { type: "distance" }
  | { type: "splits" };

export type Declaration<T> = Domain & { default: T; help: string };

export const MAX_CASCADES = 8;

const within =
  <Type extends "integer" | "number">(type: Type) => (fallback: number, min: number, max: number, help: string) => (
    { type, default: fallback, min, max, help }
  );

/** These declare a setting, or an engine's parameter, by its default, its range and its help. */
export const number = within("number");
export const integer = within("integer");

const ON_OFF = { type: "choice", choices: ["on", "off"], default: "on" } as const;

export const SETTINGS: { readonly [Name in SettingName]: Declaration<Required<Settings>[Name]> } = {
  preset: {
    type: "choice",
    choices: ["balanced", "fast", "exact", ...RECIPES],
    default: "balanced",
    help: "A starting point that the other settings override",
  },
  cascades: integer(4, 1, MAX_CASCADES, "How many maps share the view"),
  mapSize: integer(
    1024,
    16,
    65536,
    "Texels along each side of a map, up to the adapter's limit. It need not be a power of two",
  ),
  split: {
    type: "choice",
    choices: ["uniform", "log", "blend", "manual", "adaptive"],
    default: "adaptive",
    help: "Where cascades meet. The adaptive split needs the samples fit, and acts as blend under any other",
  },
  lambda: number(0.8, 0, 1, "The blend split's mix, from uniform (0) to logarithmic (1)"),
  thrift: number(
    0,
    0,
    1,
    "The adaptive split leaves a cascade empty unless using it shrinks the mean texel by this share, " +
      "or by less where casters are sparse",
  ),
  splits: {
    type: "splits",
    default: [],
    help: "The manual split's distances (25,90) or shares of the range (20%,50%). This also sets the cascade count",
  },
  shadowDistance: {
    type: "distance",
    default: "auto",
    help: "Where shadows end, in world units; auto is the nearer of the far plane and the end of the scene",
  },
  fade: number(
    0.1,
    0,
    1,
    "The share of the shadow distance over which shadows fade out, when that distance cuts the view short",
  ),
  fit: {
    type: "choice",
    choices: ["tight", "stable", "samples"],
    default: "samples",
    help: "What a map covers: the box round its slice, a snapped sphere, or the visible samples (SDSM)",
  },
  select: {
    type: "choice",
    choices: ["depth", "radial", "map"],
    default: "depth",
    help: "How a point picks its cascade: by view depth, by distance from the eye, or the finest that holds it",
  },
  blend: number(0, 0, 1, "The share of each cascade that fades into the next"),
  filter: {
    type: "choice",
    choices: ["hard", "pcf2", "pcf3", "pcf5", "pcf7", "pcss", "evsm", "exact"],
    default: "pcf3",
    help: "How a map is read; exact is hybrid ray tracing, with a ray wherever the map cannot decide",
  },
  sunAngle: number(
    0,
    0,
    20,
    "The sun's diameter in degrees (the real one's is 0.53). It softens pcss, exact and the ray-traced truth",
  ),
  antialias: {
    ...ON_OFF,
    default: "off",
    help: "Anti-aliases shadows under exact and in the ray-traced truth, by lighting each pixel by the share " +
      "of it that the sun reaches",
  },
  sunRays: integer(
    64,
    1,
    64,
    "How many rays exact may spend on a pixel, for a sun with a size or to anti-alias. The truth always uses 64",
  ),
  bleedReduction: number(
    0.2,
    0,
    0.95,
    "How much faint light evsm cuts off; more removes light bleeding and fattens shadows",
  ),
  biasMode: {
    type: "choice",
    choices: ["auto", "manual"],
    default: "auto",
    help: "auto compares each texel with the receiver's plane; manual uses the three biases",
  },
  depthBias: number(1, -1000, 1000, "Under manual bias, how many texels a receiver moves toward the sun"),
  slopeBias: number(
    1.5,
    0,
    1000,
    "Under manual bias, how many more texels a receiver moves toward the sun for each unit of its slope",
  ),
  normalBias: number(0, 0, 1000, "Under manual bias, how many texels a receiver moves along its normal"),
  casterFaces: {
    type: "choice",
    choices: ["both", "outer", "front", "back"],
    default: "both",
    help: "Which faces are drawn into the maps; outer draws both faces of a sheet, and only the front of a " +
      "mesh that encloses a space",
  },
  storage: {
    type: "choice",
    choices: ["depth32", "depth16", "packed-rgba8"],
    default: "depth32",
    help: "The maps' format; packed-rgba8 holds up to four cascades, one in each 8-bit channel",
  },
  cull: { ...ON_OFF, help: "Leave out of each map the casters that cannot shade it" },
  instancing: { ...ON_OFF, help: "Draw all the copies of a mesh in one call" },
  cache: {
    ...ON_OFF,
    choices: ["on", "off", "still"],
    help: "Keep a map while nothing in it changes. With still and the stable fit, only what moves is redrawn, " +
      "at twice the memory",
  },
};

export const BIAS_SETTINGS: readonly SettingName[] = ["biasMode", "depthBias", "slopeBias", "normalBias"];
export const SETTING_NAMES = Object.keys(SETTINGS) as readonly SettingName[];
