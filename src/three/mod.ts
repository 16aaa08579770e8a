/**
 * Ray-exact sun shadows for three.js's `WebGPURenderer`.
 *
 * @module
 */
export type { Settings } from "../settings/settings.ts";
export { SundialShadowNode } from "./shadow_node.ts";
