// @ts-types="@types/three/webgpu"
import {
  type Light,
  type Node,
  type NodeBuilder,
  type NodeFrame,
  NodeUpdateType,
  type Renderer,
  ShadowBaseNode,
} from "three/webgpu";
// @ts-types="@types/three/tsl"
import { Fn } from "three/tsl";
import { InputError } from "../errors.ts";
import { resolveSettings } from "../settings/resolve.ts";
import type { Settings } from "../settings/settings.ts";
import { buildOf, forgetShadowNode, isCompiling, rebindOnChange, rebuildShaders, shadowNodeOf } from "./internals.ts";
import { SunShadow } from "./sun_shadow.ts";

/** The settings that look best: exact shadows of the real sun, with anti-aliased edges. */
const DEFAULTS: Partial<Settings> = { preset: "exact", sunAngle: 0.53, antialias: "on" };

/**
 * Exact shadows for a `DirectionalLight` or a `SunLight`, under `WebGPURenderer`. It follows the scene by itself.
 *
 * ```ts ignore
 * renderer.shadowMap.enabled = true;
 * sun.castShadow = true;
 * sun.shadow.shadowNode = new SundialShadowNode(sun);
 * ```
 */
export class SundialShadowNode extends ShadowBaseNode {
  /** Called when work that went on between frames has ended. A page that draws on demand should then draw again. */
  onReady?: () => void;
  readonly #shadows = new Map<Renderer, SunShadow>();
  #given: Partial<Settings> = {};
  #settings!: Readonly<Settings>;

  static get type(): string {
    return "SundialShadowNode";
  }

  /** Throws an `InputError` for a bad setting, or a light that is not a sun. */
  constructor(light: Light, settings: Partial<Settings> = {}) {
    if (!light || !("isDirectionalLight" in light || "isSunLight" in light)) {
      throw new InputError(`SundialShadowNode needs a DirectionalLight or a SunLight, and was given ${light?.type}.`);
    }
    super(light);
    this.updateType = NodeUpdateType.OBJECT;
    this.configure(settings);
    // The light may have been drawn with another shadow already.
    forgetShadowNode(light);
  }

  /** Every setting's resolved value. */
  get settings(): Readonly<Settings> {
    return this.#settings;
  }

  /**
   * Resolves once all that the last render found has exact shadows. Until then, a cut-out whose texture is being read
   * and a large mesh that is being built cast through plain maps.
   */
  get ready(): Promise<void> {
    return Promise.all([...this.#shadows.values()].map((shadow) => shadow.ready())).then(() => {});
  }

  /** Changes some settings from the next render on. Throws an `InputError`, and changes nothing, for a bad one. */
  configure(settings: Partial<Settings>): void {
    const given = { ...this.#given, ...settings };
    const resolved = Object.freeze(resolveSettings(DEFAULTS, given));
    this.#given = given;
    if (JSON.stringify(resolved) === JSON.stringify(this.#settings)) return;
    this.#settings = resolved;
    for (const shadow of this.#shadows.values()) shadow.reset();
  }

  #shadowIn(renderer: Renderer): SunShadow {
    if (!this.#shadows.has(renderer)) this.#shadows.set(renderer, new SunShadow(this, renderer));
    return this.#shadows.get(renderer)!;
  }

  /** For three.js, which calls it to build a shader. */
  override setup(builder: NodeBuilder): Node {
    const shadow = this.#shadowIn(buildOf(builder).renderer);
    rebindOnChange(buildOf(builder), (frame) => shadow.keyOf(frame));
    return Fn(() => {
      this.setupShadowPosition(builder);
      return shadow.lookup(buildOf(builder));
    })();
  }

  /** For three.js, which calls it before a render's first receiver. */
  override updateBefore(frame: NodeFrame): boolean | undefined {
    if (isCompiling(frame.renderer!)) return false;
    this.#shadowIn(frame.renderer!).draw(frame);
  }

  /** For three.js, which calls it before it binds an object's inputs. */
  override update(frame: NodeFrame): undefined {
    if (!isCompiling(frame.renderer!)) this.#shadowIn(frame.renderer!).show(frame);
  }

  /** Frees all that the node holds. If the light is drawn with it again, it starts afresh. */
  override dispose(): void {
    for (const [renderer, shadow] of this.#shadows) {
      shadow[Symbol.dispose]();
      rebuildShaders(renderer);
    }
    // three.js may be the caller, and be in the middle of forgetting the node.
    queueMicrotask(() => {
      if (shadowNodeOf(this.light) !== this) forgetShadowNode(this.light);
    });
    super.dispose();
  }
}
