// The commands' work as functions. Each opens the GPU, and frees all that it made before it returns.
import { type ModelInfo, modelOf } from "./engines/caveats.ts";
import {
  type Config,
  engineIn,
  type EngineSettings,
  type Override,
  ownIn,
  resolveConfig,
  samplingOf,
} from "./engines/config.ts";
import type { EngineName } from "./engines/engines.ts";
import type { Value } from "./engines/parameters.ts";
import { type AdapterInfo, type AdapterName, Gpu } from "./gpu/device.ts";
import { traceTruth } from "./render/reference.ts";
import { Renderer } from "./render/renderer.ts";
import { type Picture, Stage } from "./render/stage.ts";
import type { Scene } from "./scene/scene.ts";
import { parseSettings, resolveSettings } from "./settings/resolve.ts";
import type { Settings } from "./settings/settings.ts";
import { checkTruth } from "./study/doctor/truth_check.ts";
import type { Assessment, ShadowTiming, Timing } from "./study/results/results.ts";
import { Study } from "./study/study.ts";
import { candidatesFor } from "./study/tune/candidates.ts";
import { engineJob, type EngineTuning, tuneEngineOn } from "./study/tune/engine/tuner.ts";
import { type Budget, type Look, lookOf } from "./study/tune/search.ts";
import { budgetOf, tuneOn, type Tuning } from "./study/tune/tuner.ts";
import { shotsFor } from "./views/shots.ts";
import { DEFAULT_SIZE, viewOf, type ViewOptions } from "./views/views.ts";
import { type TuningOptions, tuningViews, underSuns } from "./views/tuning/tuning_views.ts";

/** A view, and the shadow settings to draw it with. */
export interface DrawOptions extends ViewOptions {
  /** What differs from the `balanced` preset. In `tune`, what stays pinned. */
  settings?: Partial<Settings>;
  /** Which adapter to ask for. The default is `fast`. */
  adapter?: AdapterName;
}

/** A view, and the engine whose shadows to draw. */
export interface EngineOptions extends ViewOptions {
  engine: EngineName;
  /** Which adapter to ask for. The default is `fast`. */
  adapter?: AdapterName;
  /** The engine's own parameters, where they differ from its defaults. In `tune`, what stays pinned. */
  set?: Readonly<Record<string, Value>>;
  /** The width of the sun in the truth, in degrees. */
  sunAngle?: number;
  /** Whether the truth is anti-aliased. */
  antialias?: "on" | "off";
}

type Options = DrawOptions & Partial<EngineOptions>;

const overridesOf = ({ settings = {}, engine, set, sunAngle, antialias }: Options): Override[] => [
  settings,
  { engine, set, ...engine && { sunAngle, antialias } },
];

/** A lit frame and its visibility mask. */
export interface Rendering extends Picture {
  /** One byte a pixel: 255 is lit or sky, 0 is shadowed or facing away from the sun. */
  mask: Uint8Array;
}

/** What a configuration costs, and how wrong it is. */
export interface Measurement<C extends Config = Settings> extends Timing, ShadowTiming, Assessment {
  adapter: AdapterInfo;
  settings: C;
  /** Only for an engine. */
  model?: ModelInfo;
}

const VIEWS = 3;
const SAMPLES = 5;

/**
 * Draws one frame. With `reference` it uses rays alone, and so draws the truth.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encodePng, loadScene, render } from "@sundial/sundial";
 *
 * const frame = await render(await loadScene("yard"), { size: [320, 180], settings: { preset: "exact" } });
 * assert.ok(frame.mask.includes(0) && frame.mask.includes(255));
 * const png = await encodePng(frame);
 * assert.equal(new TextDecoder().decode(png.subarray(1, 4)), "PNG");
 * ```
 */
export async function render(
  scene: Scene,
  options: (DrawOptions | EngineOptions) & { reference?: boolean } = {},
): Promise<Rendering> {
  const settings = resolveConfig(...overridesOf(options));
  const view = viewOf(scene, options);
  using gpu = await Gpu.open({ adapter: options.adapter });
  using stage = await gpu.checked(() => new Stage(gpu, scene, options.size ?? DEFAULT_SIZE));
  if (options.reference) {
    await checkTruth(gpu);
    const { lit, mask } = await traceTruth(stage, view, samplingOf(settings));
    return { ...lit, mask: mask.visibility };
  }
  using renderer = await Renderer.create(stage, settings);
  const { visibility } = await renderer.mask(view);
  return { ...await renderer.relight(), mask: visibility };
}

/**
 * Times a configuration and scores it against ray-traced truth, on the views that a bench would use.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadScene, measure } from "@sundial/sundial";
 *
 * const scene = await loadScene("yard");
 * const coarse = await measure(scene, { size: [320, 180], settings: { mapSize: 64 } });
 * const fine = await measure(scene, { size: [320, 180], settings: { mapSize: 512 } });
 * assert.ok(fine.wrong < coarse.wrong && fine.shadowBytes === 64 * coarse.shadowBytes);
 * ```
 */
export function measure(scene: Scene, options: EngineOptions): Promise<Measurement<EngineSettings>>;
export function measure(scene: Scene, options?: DrawOptions): Promise<Measurement>;
export async function measure(scene: Scene, options: Options = {}): Promise<Measurement<Config>> {
  const settings = resolveConfig(...overridesOf(options));
  const shots = shotsFor(scene, options, VIEWS).main;
  using gpu = await Gpu.open({ adapter: options.adapter });
  using study = await Study.open(gpu, scene, options.size);
  using renderer = await Renderer.create(study.stage, settings);
  const [timing] = await study.time([renderer], shots, SAMPLES);
  const { picture: _, ...assessment } = await study.assess(renderer, shots);
  return { ...timing, ...assessment, adapter: gpu.adapter, settings, ...modelOf(settings) };
}

/** What a search takes besides a view and a budget. */
export interface TuneOptions extends Pick<TuningOptions, "suns"> {
  trials?: number;
  /** Whether the maps' texels may show as steps. The default is `smooth`, and a pinned filter overrides either. */
  look?: Look;
}

/** What a search of an engine takes besides that. */
export interface EngineTuneOptions extends TuneOptions, Pick<TuningOptions, "figure"> {
  maxFlicker?: number;
  /** The parameters that you ship today, to measure the winner against. */
  from?: EngineOptions["set"];
}

/**
 * Searches for the least `flip` within a budget of time or memory, or the least time within a budget of error.
 * `trials` is how many configurations to try: by default a quarter of them, and at most 40.
 *
 * @example The best that an engine with stable cascades and 3×3 PCF can do in 2 MiB
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadScene, tune } from "@sundial/sundial";
 *
 * const settings = { fit: "stable", filter: "pcf3" } as const;
 * const { winner } = await tune(await loadScene("yard"), { budgetMb: 2, settings, size: [160, 90], trials: 4 });
 * assert.ok(winner.settings.fit === "stable" && winner.shadowBytes <= 2 * 2 ** 20);
 * ```
 *
 * With an `engine`, it searches that engine's parameters, and gives them as lines to paste. A configuration is charged
 * for flicker beyond `maxFlicker` percent, which by default is 1.5 times that of the settings that it is measured against.
 */
export function tune(scene: Scene, options: EngineOptions & Budget & EngineTuneOptions): Promise<EngineTuning>;
export function tune(
  scene: Scene,
  options: DrawOptions & Budget & TuneOptions & { from?: Partial<Settings> },
): Promise<Tuning>;
export async function tune(
  scene: Scene,
  options: Options & Budget & Omit<EngineTuneOptions, "from"> & { from?: object },
): Promise<Tuning | EngineTuning> {
  const { trials, maxFlicker, from } = options;
  const common = { budget: budgetOf(options), look: lookOf(options.look), trials };
  const overrides = overridesOf(options);
  const engine = engineIn(overrides);
  async function studying<T>(subject: Scene, work: (study: Study) => Promise<T>): Promise<T> {
    using gpu = await Gpu.open({ adapter: options.adapter });
    using study = await Study.open(gpu, subject, options.size);
    return await work(study);
  }
  if (engine) {
    const job = engineJob(engine, overrides, { ...common, maxFlicker, from: from && { set: { ...from } } });
    const views = tuningViews(scene, options, VIEWS);
    return await studying(views.scene, (study) => tuneEngineOn(study, views, job));
  }
  const candidates = candidatesFor([parseSettings(ownIn(overrides)[0])]);
  const job = { ...common, candidates, from: from && resolveSettings(from) };
  const shots = underSuns(shotsFor(scene, options, VIEWS), options.suns);
  return await studying(scene, (study) => tuneOn(study, shots, job));
}
