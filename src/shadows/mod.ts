/**
 * The shadow pass alone, for a renderer with its own `GPUDevice`, geometry and shaders. It uses standard WebGPU, and
 * depends only on `wesl`.
 *
 * @module
 */
export type { Camera } from "../cascades/frustum.ts";
export type { CameraMatrices } from "../cascades/matrices.ts";
export type { SplitPoint } from "../cascades/splits.ts";
export type { Vec3 } from "../cascades/vector.ts";
export { InputError } from "../errors.ts";
export { type Placement, placeMeshes } from "../geometry/place.ts";
export type { Geometry, Material, Mesh, Morph, Pose, Skin, Texture } from "../geometry/mesh.ts";
export type { CascadeStats } from "./cascaded_shadows.ts";
export type { ShadowFrame } from "./frame.ts";
export type { PresetName, Settings } from "../settings/settings.ts";
export type { MaskFrame } from "./mask/receivers.ts";
export { ShadowPass } from "./shadow_pass.ts";
