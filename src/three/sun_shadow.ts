// One light's shadow in one renderer: traced if the device can, and otherwise from three.js's own maps.
// @ts-types="@types/three/webgpu"
import {
  Box3,
  type Camera,
  type Layers,
  type Light,
  type LightShadow,
  type Node,
  type NodeFrame,
  type Object3D,
  type Renderer,
  warn,
} from "three/webgpu";
// @ts-types="@types/three/tsl"
import { float, mix, renderGroup, uniform } from "three/tsl";
import { frustumFrom } from "../cascades/matrices.ts";
import type { Vec3 } from "../cascades/vector.ts";
import { messageOf } from "../errors.ts";
import { allFinite } from "../geometry/check.ts";
import type { Settings } from "../settings/settings.ts";
import { type Build, deviceOf, rebuildShaders } from "./internals.ts";
import { MaskReader } from "./mask/mask_reader.ts";
import { PlainMaps } from "./plain_maps.ts";
import { boxOf } from "./plain_shadow.ts";
import { layerOf } from "./rules.ts";
import { lensOf, sunOf } from "./sight.ts";
import { growBy, survey } from "./survey.ts";
import { type Lighting, TracedShadow } from "./traced_shadow.ts";

/** The node, as far as its shadows need it. */
export interface Owner {
  readonly light: Light;
  readonly settings: Readonly<Settings>;
  onReady?: () => void;
}

/** Core WebGPU has workgroups of this size. A device in compatibility mode that lacks it lacks more besides. */
const CORE_WORKGROUP = 256;
const ERROR_FILTERS: GPUErrorFilter[] = ["validation", "out-of-memory", "internal"];

const shadowOf = (light: Light): LightShadow => (light as Light & { shadow: LightShadow }).shadow;

export class SunShadow implements Disposable {
  readonly #reader = new MaskReader();
  readonly #plain = new PlainMaps();
  readonly #intensity = uniform(1).setGroup(renderGroup);
  readonly #warned = new Set<string>();
  /** The device's answers that are still to come, on whether it could draw a new view. */
  readonly #verdicts = new Set<Promise<void>>();
  #traced?: TracedShadow;
  #failed = false;
  /** The sun, and the scene and layers, that the casters were last brought up to date with. */
  #followed?: { sun: Vec3; scene: Object3D; layers: Layers };
  /** Whether an alpha has arrived since then. */
  #stale = false;
  #waiting = false;
  /** Whether any shader asks for the shadow at other points than its fragments, which its material does not show. */
  #isAskedElsewhere = false;

  constructor(readonly owner: Owner, readonly renderer: Renderer) {
    const device = deviceOf(renderer);
    if (!device) this.#fallBack("the renderer is on its WebGL 2 back end");
    else if (device.limits.maxComputeInvocationsPerWorkgroup < CORE_WORKGROUP) {
      this.#fallBack("the device has only WebGPU's compatibility mode");
    }
  }

  #warn(message: string): void {
    if (!this.#warned.has(message)) warn(`Sundial: ${message}`);
    this.#warned.add(message);
  }

  #fallBack(reason: string): void {
    this.#warn(`Using three.js's own shadow maps, since ${reason.replace(/\.$/, "")}.`);
    this.#failed = true;
  }

  /** The same, once shaders have been built to read the masks. Until they are built again, they may still do so. */
  #giveUp(reason: string): void {
    if (this.#failed) return;
    this.#fallBack(reason);
    rebuildShaders(this.renderer);
    queueMicrotask(() => {
      this.#freeTraced();
      this.owner.onReady?.();
    });
  }

  /** The light that reaches a shader's fragment. Call it within a TSL function. */
  lookup(build: Build): Node<"float"> {
    const { camera, material, context, shaderStage } = build;
    const isElsewhere = context.shadowPositionWorld || shaderStage !== "fragment";
    const layer = this.#failed || isElsewhere || "isArrayCamera" in camera ? undefined : layerOf(material);
    this.#isAskedElsewhere ||= !!isElsewhere;
    if (!layer) return this.#plain.whole.lookup();
    const receive = material.receivedShadowNode as ((light: Node) => Node<"float">) | null;
    const finish = (light: Node<"float">) => {
      const dimmed = mix(float(1), light, this.#intensity);
      return receive ? receive(dimmed) : dimmed;
    };
    return this.#reader.lookup(build, layer, finish, () => this.#plain.behind);
  }

  #tracedFor({ camera }: NodeFrame): TracedShadow | undefined {
    if (this.#failed || "isArrayCamera" in camera!) return undefined;
    return this.#traced ??= new TracedShadow(this.renderer, deviceOf(this.renderer)!, this.#reader.view, this.#plain, {
      untraced: ({ name, type }, reason) =>
        this.#warn(`${name ? JSON.stringify(name) : `An unnamed ${type}`} casts through a plain map, since ${reason}.`),
      read: () => this.#stale = true,
    });
  }

  /** It changes whenever the textures that the render's materials read are other ones. */
  keyOf(frame: NodeFrame): string {
    const view = this.#tracedFor(frame)?.views.of(frame);
    return `${view?.key} ${!!view?.layers.opaque}`;
  }

  /** Points the shaders' inputs at what was drawn for the render that is under way. */
  show(frame: NodeFrame): void {
    this.#reader.show(this.#tracedFor(frame)?.views.of(frame));
  }

  /** Draws the masks and maps for the render that is under way, unless that has been done. */
  draw(frame: NodeFrame): void {
    const { light, settings } = this.owner;
    const shadow = shadowOf(light);
    const { scene, camera } = frame;
    const traced = this.#tracedFor(frame);
    const view = traced?.views.of(frame);
    if (view?.values || !this.#canSeeWith(camera!)) return;
    // As in three.js, the shadow's camera has the view's layers unless it has been given any of its own.
    const { layers } = shadow.camera.layers.mask & ~1 ? shadow.camera : camera!;
    const updates = shadow.autoUpdate || shadow.needsUpdate || !this.#followed;
    if (updates) this.#followed = { sun: sunOf(light), scene: scene!, layers };
    shadow.needsUpdate = false;
    const lighting = { sun: this.#followed!.sun, shadow, intensity: this.#intensity.value = shadow.intensity };
    if (!traced) return updates ? this.#drawPlain(frame, lighting) : undefined;
    // What is made anew is where a device shows that it cannot cope. Until it has answered, it may do so again.
    const isNew = !view!.layers.opaque;
    const isWatched = isNew || this.#verdicts.size > 0;
    if (isWatched) ERROR_FILTERS.forEach((filter) => traced.device.pushErrorScope(filter));
    try {
      if (updates || this.#stale) this.#follow();
      // Reading a texture is a render of its own, which leaves its scene and camera in the frame.
      traced.draw(Object.assign(frame, { scene, camera }), view!, lighting, settings, this.#isAskedElsewhere);
    } catch (error) {
      this.#giveUp(messageOf(error));
    }
    if (isWatched) this.#hearVerdict(traced, isNew);
    this.#awaitWork();
  }

  #canSeeWith(camera: Camera): boolean {
    const lens = lensOf(camera);
    // While a canvas has no size, its camera has no projection. Nothing is drawn then, and nothing is amiss.
    if (!allFinite(lens.projection) || !allFinite(lens.view) || lens.projection[0] === 0) return false;
    try {
      return !!frustumFrom(lens);
    } catch (error) {
      this.#warn(`No shadow can be drawn. ${messageOf(error)}`);
      return false;
    }
  }

  #hearVerdict(traced: TracedShadow, isAwaited: boolean): void {
    const verdict = Promise.all(ERROR_FILTERS.map(() => traced.device.popErrorScope())).then((errors) => {
      const [reason] = errors.find((error) => error)?.message.split("\n") ?? [];
      if (reason !== undefined && traced === this.#traced) this.#giveUp(`the device refused ours: ${reason}`);
    }, () => {
      // The device has been lost, which three.js reports.
    }).finally(() => this.#verdicts.delete(verdict));
    if (isAwaited) this.#verdicts.add(verdict);
  }

  #drawPlain(frame: NodeFrame, lighting: Lighting): void {
    if (!this.#failed) this.#warn("An ArrayCamera, as in WebXR, gets three.js's own shadow maps.");
    const bounds = new Box3();
    survey(frame.scene!, this.#followed!.layers, { object: (object) => growBy(bounds, object) });
    if (!bounds.isEmpty()) this.#plain.whole.draw(frame, { ...lighting, scene: boxOf(bounds) });
  }

  #follow(): void {
    this.#stale = false;
    this.#traced!.scene.follow(this.#followed!.scene, this.#followed!.layers);
  }

  /** Tells the owner when the work that goes on between frames has ended. */
  #awaitWork(): void {
    const { casters, cutOuts } = this.#traced!.scene;
    if (this.#waiting || cutOuts.reading.size === 0 && !casters.builder.isBusy) return;
    this.#waiting = true;
    this.ready().then(() => {
      this.#waiting = false;
      this.owner.onReady?.();
    });
  }

  /** Resolves once all that the last render found can be traced. */
  async ready(): Promise<void> {
    await Promise.all(this.#verdicts);
    const traced = this.#traced;
    while (traced && traced === this.#traced) {
      const { casters, cutOuts } = traced.scene;
      if (cutOuts.reading.size > 0) await Promise.all(cutOuts.reading);
      else if (this.#stale) this.#follow();
      else return await casters.builder.idle().catch((error) => this.#warn(messageOf(error)));
    }
  }

  /** Makes the next render use the owner's present settings. */
  reset(): void {
    this.#reader.show();
    this.#traced?.reset();
  }

  #freeTraced(): void {
    this.#reader[Symbol.dispose]();
    this.#traced?.[Symbol.dispose]();
    this.#traced = this.#followed = undefined;
  }

  [Symbol.dispose](): void {
    this.#freeTraced();
    this.#plain[Symbol.dispose]();
  }
}
