/**
 * Cascaded shadow maps on WebGPU, measured against ray-traced truth.
 *
 * {@linkcode render}, {@linkcode measure} and {@linkcode tune} do what the commands do. {@linkcode ShadowPass} is the
 * shadow pass alone, for a renderer of your own; import it from `./shadows` to leave the other dependencies out.
 *
 * @module
 */
export {
  type DrawOptions,
  type EngineOptions,
  measure,
  type Measurement,
  render,
  type Rendering,
  tune,
} from "./src/api.ts";
export type { EngineSettings } from "./src/engines/config.ts";
export type { EngineName } from "./src/engines/engines.ts";
export { GpuError } from "./src/errors.ts";
export { encodePng } from "./src/report/draw/png.ts";
export { type LoadOptions, loadScene } from "./src/load/load.ts";
export type { CameraPath } from "./src/views/path_file.ts";
export type { Scene } from "./src/scene/scene.ts";
export * from "./src/shadows/mod.ts";
export type { EngineTuning } from "./src/study/tune/engine/tuner.ts";
export type { Budget } from "./src/study/tune/search.ts";
export type { Tuning } from "./src/study/tune/tuner.ts";
