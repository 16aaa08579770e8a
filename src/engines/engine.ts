// What a model of an engine's shadows is made of.
import type { Slice } from "../cascades/fit.ts";
import type { Frustum } from "../cascades/frustum.ts";
import type { LightBasis } from "../cascades/light.ts";
import type { Box, Vec3 } from "../cascades/vector.ts";
import type { Casters } from "../shadows/casters/casters.ts";
import type { Search } from "./model/knobs.ts";
import type { Parameter, Value, Values } from "./parameters.ts";
import type { SHADERS } from "./shaders.ts";

type Module = keyof typeof SHADERS.sources;

/** The faces that are drawn into a map. */
export type Faces = "front" | "back" | "both";

/** A module that declares `filtered`, and the taps that it takes. */
export interface Kernel {
  module: Module;
  taps: number;
}

/** What stays the same from frame to frame. */
export interface Layout {
  cascades: number;
  /** The texels that one cascade has. */
  texels: readonly [width: number, height: number];
  storage: "depth32" | "depth16";
  /** All the texels that the engine allocates, where an atlas has more than the cascades use. */
  allocated?: number;
  /** `doubleSidedCutOut` is given only where it differs from `doubleSided`. */
  faces: { singleSided: Faces; doubleSided: Faces; doubleSidedCutOut?: Faces };
  /** The slope factor of the rasteriser's depth bias. */
  slopeBias?: number;
  /** Declares `moved`, which offsets a caster's vertex. `normals` says that it needs them. */
  offset?: { module: Module; normals?: boolean };
  /** Declares `sunLight`. */
  lookup: Module;
  kernel: Kernel;
  /** Whether the fit needs the depths that the camera sees. */
  seesDepths?: boolean;
  /** Set for three.js's `WebGLRenderer`, whose y runs upward, and which offsets a back face along its front's normal. */
  webgl?: boolean;
}

/** What a fit may go by. */
export interface Outlook {
  /** Its far plane is finite, as an engine's is. */
  frustum: Frustum;
  sun: Vec3;
  casters: Casters;
  /** Under `seesDepths`: the nearest and farthest view depth in the image, if it shows anything. */
  seen?: Slice;
}

/** One cascade in one frame. It serves the view depths up to `end`. Offsets are in world units. */
export interface Layer {
  end: number;
  box: Box;
  /** The box that the lookup takes the map to hold, where that is not the one that was drawn. */
  read?: Box;
  /** Where it starts to give way to the next. */
  blendStart?: number;
  /** How far a receiver moves along its normal, and toward the sun. */
  normalOffset?: number;
  sunOffset?: number;
  /** What the layout's `offset` module is given. */
  casterOffset?: number;
  /** The filter's, in texels. */
  radius?: number;
  /** The engine flattens on to the box's front what lies before it. The map is then drawn from farther back. */
  clamps?: boolean;
}

export interface Fit {
  basis: LightBasis;
  /** The view depth at which the first cascade starts. */
  start: number;
  layers: Layer[];
  /** The view depth at which shadows start to fade out; by default they end abruptly. */
  fadeStart?: number;
  /** The share of a map's radius, squared, over which its edge fades out. */
  edgeFade?: number;
}

/** Lines to paste, and where they go. */
export interface Snippet {
  language: "JavaScript" | "JSX" | "GDScript" | "Project settings" | "Rust";
  code: string;
}

/** What a snippet needs to know of the scene. */
export interface Staging {
  /** The way the light travels. */
  sun: Vec3;
  /** The names of the materials on what casts no shadow, such as a sky. */
  nonCasters: readonly string[];
}

/** A parameter, and the values that a bench gives it. */
export interface SweptParameter {
  name: string;
  /** What a row's name calls it, if its own is long. */
  label?: string;
  values: readonly Value[];
}

export interface Engine<V extends Values = Values> {
  title: string;
  /** The release that the model follows. */
  version: string;
  /** Among the models of one library: whom this one is for. */
  use?: string;
  /** Whether its masks have been compared with those of the engine itself. */
  checked: boolean;
  parameters: Readonly<Record<string, Parameter>>;
  /** Parameters that the engine has, and the model does not. */
  unmodelled?: RegExp;
  /** What giving `some` parameters also sets, unless that is given with them. */
  implied?(some: Partial<V>): Partial<V>;
  /** Throws an `InputError` for values that contradict each other. */
  check?(values: V): void;
  layout(values: V): Layout;
  fit(values: V, outlook: Outlook): Fit;
  snippets(values: V, staging: Staging): Snippet[];
  /** What someone who pastes the snippets must be told, in sentences. */
  remarks?(values: V): string[];
  /** The parameters that place the splits, count the cascades and size the maps. */
  sweep: { split: SweptParameter; cascades?: SweptParameter; size: SweptParameter };
  search: Search<V>;
}
