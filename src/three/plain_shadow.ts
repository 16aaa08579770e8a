// three.js's own shadow maps, fitted to the view as stable cascades. They serve where rays and masks cannot.
// @ts-types="@types/three/webgpu"
import { type Box3, DirectionalLight, type LightShadow, type Node, type NodeFrame, type Object3D } from "three/webgpu";
// @ts-types="@types/three/tsl"
import { float, If, lightShadowMatrix, normalWorld, renderGroup, shadowPositionWorld, uniform, vec4 } from "three/tsl";
import { fitStable } from "../cascades/fit.ts";
import { isOrthographic } from "../cascades/frustum.ts";
import { type LightBasis, lightBoxAround, toWorld, worldAlignedBasis } from "../cascades/light.ts";
import { frustumFrom } from "../cascades/matrices.ts";
import { shadowRange } from "../cascades/range.ts";
import { splitDistances } from "../cascades/splits.ts";
import { type Box, cornersOf, extentAlong, type Vec3 } from "../cascades/vector.ts";
import { nestingOf, StockMap } from "./internals.ts";
import { lensOf } from "./sight.ts";

/** Texels that the filter and the normal offset reach on each side of a point. */
const SPARE_TEXELS = 4;
/** In texels: how far a point is moved along its normal, and toward the sun. */
const NORMAL_BIAS = 1.5;
const DEPTH_BIAS = 0.5;
/** The weight of the logarithmic term in the splits. */
const LAMBDA = 0.85;
/** A map that is fitted to a region grows and shrinks by this factor, so that its texels mostly stay put. */
const SIZE_STEP = 1.25;

export interface PlainFit {
  sun: Vec3;
  /** The bounds of all that casts or receives. */
  scene: Box;
  /** The maps need hold no more than what the sun sees of this. */
  region?: Box;
  /** Its layers are followed. */
  shadow: LightShadow;
  intensity: number;
}

export const boxOf = ({ min, max }: Box3): Box => ({ min: min.toArray(), max: max.toArray() });

/** The light-space square round a region, on a grid of its own texels. */
function squareAround(basis: LightBasis, region: Box, mapSize: number): Box {
  const { min, max } = lightBoxAround(basis, cornersOf(region));
  const least = Math.max(max[0] - min[0], max[1] - min[1], Number.EPSILON) * mapSize / (mapSize - 4 * SPARE_TEXELS);
  const side = SIZE_STEP ** Math.ceil(Math.log(least) / Math.log(SIZE_STEP));
  const texel = side / mapSize;
  const [x, y] = [0, 1].map((axis) => Math.round((min[axis] + max[axis] - side) / 2 / texel) * texel);
  return { min: [x, y, 0], max: [x + side, y + side, 0] };
}

export class PlainShadow implements Disposable {
  readonly #cascades: { light: DirectionalLight; map: StockMap }[];
  /** The index of the last cascade that is in use. */
  readonly #last = uniform(0).setGroup(renderGroup);
  #drawn = { frameId: -1, nesting: 0 };

  constructor(count: number, readonly mapSize: number, holds: (object: Object3D) => boolean = () => true) {
    this.#cascades = Array.from({ length: count }, () => {
      const light = Object.assign(new DirectionalLight(), { name: "Sundial", castShadow: true });
      light.shadow.mapSize.setScalar(mapSize);
      return { light, map: new StockMap(light, holds) };
    });
  }

  /** The light at `shadowPositionWorld`, from the finest map that holds it. Call it within a TSL function. */
  lookup(): Node<"float"> {
    const result = float(1).toVar();
    // What the branches share must be worked out before them.
    normalWorld.toStack();
    const point = vec4(shadowPositionWorld as Node<"vec3">, 1).toVar();
    const from = (i: number): void => {
      const { light, map } = this.#cascades[i];
      const read = () => void result.assign(map as unknown as Node<"float">);
      if (i === this.#cascades.length - 1) return read();
      const offset = lightShadowMatrix(light).mul(point).xy.sub(0.5).abs();
      const isInside = offset.x.max(offset.y).lessThan(0.5 - SPARE_TEXELS / this.mapSize);
      If(isInside.or(this.#last.lessThanEqual(i)), read).Else(() => from(i + 1));
    };
    from(0);
    return result;
  }

  /** Fits the maps to the frame's camera, and draws them. */
  draw(frame: NodeFrame, { sun, scene, region, shadow: given, intensity }: PlainFit): void {
    const { frameId, renderer, camera, scene: root } = frame;
    const nesting = nestingOf(renderer!);
    // The render that a mirror interrupts has not been submitted, and still needs the maps as they are.
    if (frameId === this.#drawn.frameId && nesting > this.#drawn.nesting) return;
    this.#drawn = { frameId, nesting };
    const { mapSize } = this;
    const frustum = frustumFrom(lensOf(camera!));
    const basis = worldAlignedBasis(sun);
    const { near, far } = shadowRange(frustum, scene, "auto", true);
    const options = { split: "blend", cascades: this.#cascades.length, lambda: LAMBDA, splits: [] } as const;
    const splits = splitDistances(options, near, far, isOrthographic(frustum));
    const whole = squareAround(basis, region ?? scene, mapSize);
    const [first, last] = extentAlong(basis[2], scene);
    for (const [i, { light, map }] of this.#cascades.entries()) {
      const context = { frustum, basis, scene, mapSize, filterTexels: 2 * SPARE_TEXELS, penumbra: 0 };
      const own = fitStable({ near: splits[i], far: splits[i + 1] }, context);
      const isLast = whole.max[0] - whole.min[0] <= own.max[0] - own.min[0];
      const { min, max } = isLast ? whole : own;
      const half = (max[0] - min[0]) / 2, texel = 2 * half / mapSize;
      // A caster that a shader moves may stray from its bounds.
      const slack = (last - first) / 8 + texel;
      const depth = last - first + 2 * slack;
      [light, light.target].forEach((end, step) => {
        end.position.fromArray(toWorld(basis, [min[0] + half, min[1] + half, first - slack + step * depth]));
        end.updateMatrixWorld();
      });
      const { shadow } = light;
      Object.assign(shadow, { intensity, normalBias: NORMAL_BIAS * texel, bias: -DEPTH_BIAS * texel / depth });
      Object.assign(shadow.camera, { left: -half, right: half, top: half, bottom: -half, near: 0, far: depth });
      shadow.camera.up.fromArray(basis[1]);
      shadow.camera.layers.mask = given.camera.layers.mask;
      shadow.camera.updateProjectionMatrix();
      // Each nested render leaves its own camera in the frame.
      map.redraw(Object.assign(frame, { camera, scene: root }), shadow);
      this.#last.value = i;
      if (isLast) break;
    }
    Object.assign(frame, { camera, scene: root });
  }

  [Symbol.dispose](): void {
    for (const { map } of this.#cascades) map.dispose();
  }
}
