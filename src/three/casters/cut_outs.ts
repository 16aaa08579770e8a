// The holes that a material's `map` and `alphaMap` cut. Their alpha is drawn on the GPU and read back, which works
// for every kind of texture, compressed ones included.
// @ts-types="@types/three/webgpu"
import {
  ClampToEdgeWrapping,
  MirroredRepeatWrapping,
  NearestFilter,
  NoBlending,
  NodeMaterial,
  QuadMesh,
  type Renderer,
  RendererUtils,
  RenderTarget,
  type Texture as ThreeTexture,
} from "three/webgpu";
// @ts-types="@types/three/tsl"
import { float, screenUV, texture, vec4 } from "three/tsl";
import type { Material, Texture } from "../../geometry/mesh.ts";
import { readTexture } from "../../gpu/readback.ts";
import { isSame } from "../../shadows/fit/fitter.ts";
import { deviceOf, gpuTextureOf } from "../internals.ts";
import type { AnyMaterial } from "../rules.ts";

export interface CutOut {
  material: Material;
  /** Which of the geometry's sets of texture coordinates it reads, and the 3×3 matrix that they go through. */
  channel: number;
  matrix: readonly number[];
}

/** The alpha of a pair of textures. */
interface Alpha {
  /** Their versions and samplers, when they were last seen. */
  state: string;
  /** Whether that state has been asked for. */
  asked: boolean;
  texture?: Texture;
}

/** The longest side of the alpha that is kept. */
const MOST_TEXELS = 2048;
/** three.js cuts a hole where alpha equals the threshold, and we do not. This is far less than a step of alpha. */
const ABOVE = 1e-4;

/** Stands for a cut-out whose alpha has not arrived yet. Its caster is in a plain map meanwhile. */
export const WAITING = "";

const WRAPS: Record<number, GPUAddressMode> = {
  [ClampToEdgeWrapping]: "clamp-to-edge",
  [MirroredRepeatWrapping]: "mirror-repeat",
};

const areAligned = (a: ThreeTexture, b: ThreeTexture): boolean =>
  a.channel === b.channel && a.wrapS === b.wrapS && a.wrapT === b.wrapT && a.matrix.equals(b.matrix);

export class CutOuts {
  /** By the first texture, and then by the alpha map. */
  readonly #alphas = new WeakMap<ThreeTexture, WeakMap<object, Alpha>>();
  readonly #cutOuts = new WeakMap<AnyMaterial, CutOut>();
  /** What is being read back. */
  readonly reading = new Set<Promise<void>>();

  /** `onRead` is called whenever an alpha has arrived. */
  constructor(readonly renderer: Renderer, readonly onRead: () => void) {}

  /** A material's holes, if it has any. A string says why they cannot be traced. */
  of(source: AnyMaterial): CutOut | string | undefined {
    const { map, alphaMap, alphaTest } = source;
    if (!(alphaTest > 0 && (map || alphaMap))) return undefined;
    const both = [map, alphaMap].filter((each) => !!each);
    const [first] = both;
    for (const each of both) {
      if (each.isRenderTargetTexture || "isVideoTexture" in each || "isStorageTexture" in each) {
        return "a texture that changes on the GPU cuts its holes";
      }
      if (each.matrixAutoUpdate) each.updateMatrix();
    }
    if (!areAligned(first, both.at(-1)!)) return "its map and its alphaMap are placed differently";
    const texture = this.#alphaOf(source, both);
    if (!texture) return WAITING;
    const last = this.#cutOuts.get(source);
    const { channel, matrix: { elements } } = first;
    const alphaCutoff = alphaTest + ABOVE;
    if (
      last?.material.texture === texture && last.material.alphaCutoff === alphaCutoff && last.channel === channel &&
      isSame(last.matrix, elements)
    ) return last;
    const material: Material = { color: [1, 1, 1, 1], texture, alphaCutoff, doubleSided: true };
    return this.#cutOuts.set(source, { material, channel, matrix: [...elements] }).get(source);
  }

  #alphaOf(source: AnyMaterial, both: ThreeTexture[]): Texture | undefined {
    // A texture that is still loading has the version 0.
    if (both.some(({ version }) => version === 0)) return undefined;
    if (!this.#alphas.has(both[0])) this.#alphas.set(both[0], new WeakMap());
    const pairs = this.#alphas.get(both[0])!;
    const second = source.alphaMap ?? this;
    const state = both.flatMap(({ version, wrapS, wrapT, magFilter }) => [version, wrapS, wrapT, magFilter]).join();
    const last = pairs.get(second);
    const alpha = last?.state === state ? last : { state, asked: false };
    pairs.set(second, alpha);
    // One that changes in every frame is never read again, and stays in the plain map.
    if (!alpha.asked && (!last || alpha === last)) this.#read(source, both, alpha);
    return alpha.texture;
  }

  #read({ map, alphaMap }: AnyMaterial, both: ThreeTexture[], alpha: Alpha): void {
    const { renderer } = this;
    const [width, height] = (["width", "height"] as const).map((side) =>
      Math.min(Math.max(1, ...both.map((each) => each[side])), MOST_TEXELS)
    );
    const target = new RenderTarget(width, height, { depthBuffer: false });
    const material = new NodeMaterial();
    const alphas = [map ? texture(map, screenUV).a : float(1), alphaMap ? texture(alphaMap, screenUV).r : float(1)];
    Object.assign(material, { fragmentNode: vec4(alphas[0].mul(alphas[1])), blending: NoBlending, fog: false });
    const state = RendererUtils.resetRendererState(renderer, undefined!);
    renderer.setRenderTarget(target);
    new QuadMesh(material).render(renderer);
    RendererUtils.restoreRendererState(renderer, state);
    const [{ wrapS, wrapT, magFilter }] = both;
    const wrap = [WRAPS[wrapS] ?? "repeat", WRAPS[wrapT] ?? "repeat"] as const;
    const read = readTexture(deviceOf(renderer)!, gpuTextureOf(renderer, target.texture)).then((rgba) => {
      alpha.texture = { width, height, rgba, wrap, nearest: magFilter === NearestFilter };
      this.onRead();
    }, () => {
      // The device has been lost, which three.js reports.
    }).finally(() => this.reading.delete(read));
    this.reading.add(read);
    alpha.asked = true;
    target.dispose();
    material.dispose();
  }
}
