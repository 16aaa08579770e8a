// One render's masks: the pre-pass, then the shadow pass, on three.js's own device.
// @ts-types="@types/three/webgpu"
import type { Camera, NodeFrame, Renderer, Scene } from "three/webgpu";
import type { Vec3 } from "../cascades/vector.ts";
import type { Settings } from "../settings/settings.ts";
import { CascadedShadows } from "../shadows/cascaded_shadows.ts";
import { type Listener, SceneCasters } from "./casters/scene_casters.ts";
import { LayerMask } from "./mask/layer_mask.ts";
import { type Census, PrePass } from "./mask/pre_pass.ts";
import { type ViewUniforms, viewValuesOf } from "./mask/view_uniforms.ts";
import { type View, Views } from "./mask/views.ts";
import type { PlainMaps } from "./plain_maps.ts";
import { boxOf, type PlainFit } from "./plain_shadow.ts";
import type { Layer } from "./rules.ts";
import { type Lens, lensOf } from "./sight.ts";

/** What the light says about a render. */
export type Lighting = Pick<PlainFit, "sun" | "shadow" | "intensity">;

/** One render, as the frame held it before any nested render. */
interface Render {
  scene: Scene;
  camera: Camera;
  view: View;
  lens: Lens;
  sun: Vec3;
}

let made = 0;

export class TracedShadow implements Disposable {
  readonly scene: SceneCasters;
  readonly views = new Views();
  #shadows?: CascadedShadows;
  /** Without the plain maps of untraced casters, and with them. Each has shaders of its own. */
  readonly #prePasses: (PrePass | undefined)[] = [];
  #lastPrePass?: PrePass;

  constructor(
    readonly renderer: Renderer,
    readonly device: GPUDevice,
    readonly uniforms: ViewUniforms,
    readonly plain: PlainMaps,
    listener: Listener,
  ) {
    this.scene = new SceneCasters(renderer, device, listener);
  }

  /** Frees all that depends on the settings. The casters stay. */
  reset(): void {
    this.views[Symbol.dispose]();
    this.#shadows?.[Symbol.dispose]();
    this.#shadows = undefined;
  }

  /** Draws what the render that is under way will read. With `everywhere`, that includes plain maps of the whole view. */
  draw(frame: NodeFrame, view: View, lighting: Lighting, settings: Settings, everywhere: boolean): void {
    const { casters, untraced, untracedBounds, bundles } = this.scene;
    const [scene, camera] = [frame.scene!, frame.camera!];
    const render = { scene, camera, view, lens: lensOf(camera), sun: lighting.sun };
    const fit = { ...lighting, scene: casters.tlas.bounds };
    const inOuter = () => Object.assign(frame, { scene, camera });
    this.#shadows ??= new CascadedShadows(casters, settings);
    view.values = viewValuesOf(render.lens, render.sun, view.viewport);
    const prePass = this.#prePassFor(untraced.size > 0);
    // A bundle keeps the shaders and the textures that it was recorded with.
    if (!view.layers.opaque || prePass !== this.#lastPrePass) {
      for (const bundle of bundles) {
        bundle.needsUpdate = true;
      }
    }
    this.#lastPrePass = prePass;
    prePass.inputs.untraced?.draw(inOuter(), { ...fit, intensity: 1, region: untracedBounds && boxOf(untracedBounds) });

    const census = this.#drawLayer(render, "opaque", prePass);
    // A bundle that is replayed is not counted.
    const inBundles = bundles.length > 0;
    if (census.blended > 0 || inBundles && view.layers.blended) this.#drawLayer(render, "blended", prePass);
    view.stacked = census.stacked;
    if (census.stacked) this.plain.behind.draw(inOuter(), { ...fit, region: boxOf(census.blendedBounds) });
    if (census.unmasked > 0 || everywhere) this.plain.whole.draw(inOuter(), fit);
    inOuter();
  }

  #prePassFor(anyUntraced: boolean): PrePass {
    const untraced = anyUntraced ? this.plain.untraced(this.scene.untraced) : undefined;
    if (!untraced && this.#prePasses[1]) {
      this.#prePasses.pop()![Symbol.dispose]();
      this.plain.freeUntraced();
    }
    const inputs = () => ({ view: this.uniforms, untraced, key: `${made++}` });
    return this.#prePasses[Number(anyUntraced)] ??= new PrePass(this.renderer, inputs());
  }

  #drawLayer({ scene, camera, view, lens, sun }: Render, layer: Layer, prePass: PrePass): Census {
    const { renderer, device, scene: { casters, bundles } } = this;
    const shadows = this.#shadows!;
    const size = [view.viewport.z, view.viewport.w] as const;
    const mask = view.layers[layer] ??= new LayerMask(renderer, shadows.lookup, ...size);
    this.uniforms.show(view.values!);
    const census = prePass.draw(scene, camera, layer, mask.target);
    if (census[layer] === 0 && bundles.length === 0) return census;
    const encoder = device.createCommandEncoder({ label: "Sundial" });
    casters.guard(() => {
      mask.pass.relink();
      casters.update(encoder);
      shadows.encode(encoder, { camera: lens, sun, size, viewDepth: mask.receivers });
      mask.pass.encode(encoder);
    });
    if (prePass.inputs.untraced) mask.darken(encoder);
    device.queue.submit([encoder.finish()]);
    return census;
  }

  [Symbol.dispose](): void {
    this.reset();
    for (const prePass of this.#prePasses) prePass?.[Symbol.dispose]();
    this.scene[Symbol.dispose]();
  }
}
