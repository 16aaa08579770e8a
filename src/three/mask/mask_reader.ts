// The part of a material's shader that reads the masks.
// @ts-types="@types/three/webgpu"
import type { Node } from "three/webgpu";
// @ts-types="@types/three/tsl"
import {
  cameraViewMatrix,
  float,
  If,
  ivec2,
  negateOnBackSide,
  normalView,
  normalViewGeometry,
  renderGroup,
  screenCoordinate,
  textureLoad,
  uniform,
  vec4,
  wgslFn,
} from "three/tsl";
import type { Build } from "../internals.ts";
import type { PlainShadow } from "../plain_shadow.ts";
import type { Layer } from "../rules.ts";
import { SHADERS } from "../shaders.ts";
import { blankTextures } from "./layer_mask.ts";
import { ViewUniforms } from "./view_uniforms.ts";
import type { View } from "./views.ts";

/** A pixel with a greater misfit than this, as `nearest.wesl` has it, shows another surface. */
const OTHER_SURFACE = 6;
const LAYERS = ["opaque", "blended"] as const;

let nearest: ReturnType<typeof wgslFn> | undefined;

function layerNodes() {
  const blank = blankTextures();
  return { blank, receivers: textureLoad(blank.receivers), mask: textureLoad(blank.mask) };
}

/** The cosine at which a toon material's light ends. */
const TOON_TERMINATOR = 0.1;

/** The share of its light that a material keeps near the terminator, where it does not fade that light out by itself. */
function terminatorFade(build: Build, toSun: Node<"vec3">): Node<"float"> | undefined {
  const { material } = build;
  if (build.isFlatShading()) return undefined;
  const sun = cameraViewMatrix.mul(vec4(toSun, 0)).xyz.normalize();
  const surface = negateOnBackSide(normalViewGeometry) as Node<"vec3">;
  const cosine = surface.dot(sun);
  if ("gradientMap" in material) {
    // A toon material is bright right up to the terminator, which would show the edges of triangles.
    return cosine.sub(TOON_TERMINATOR).div(cosine.fwidth().max(1e-4)).add(0.5).clamp();
  }
  if (!(material.normalMap || material.bumpMap || material.normalNode)) return undefined;
  // A normal map can turn a point toward the sun where its surface faces away, and the surface's own shadow would end
  // that light in a hard line. This is from Chiang, Li and Burley, "Taming the Shadow Terminator" (2019).
  const share = cosine.div(normalView.dot(sun).mul(surface.dot(normalView)).max(1e-4)).clamp();
  return share.mul(share.mul(share.oneMinus()).add(1));
}

export class MaskReader implements Disposable {
  readonly view = new ViewUniforms();
  readonly #layers = { opaque: layerNodes(), blended: layerNodes() };
  /** 1 if the plain map for blended surfaces has been drawn. */
  readonly #stacked = uniform(0).setGroup(renderGroup);

  /** Points the uniforms and textures at a view's own, or with none at blanks. */
  show(view?: View): void {
    if (view?.values) this.view.show(view.values);
    this.#stacked.value = Number(view?.stacked ?? 0);
    for (const layer of LAYERS) {
      const nodes = this.#layers[layer];
      const { receivers, mask } = view?.layers[layer]?.textures ?? nodes.blank;
      nodes.receivers.value = receivers;
      nodes.mask.value = mask;
    }
  }

  /**
   * The light at the fragment. Call it within a TSL function. `finish` is applied to what a mask says. A blended
   * fragment that its mask does not show reads the map `behind` instead.
   */
  lookup(
    build: Build,
    layer: Layer,
    finish: (light: Node<"float">) => Node<"float">,
    behind: () => PlainShadow,
  ): Node<"float"> {
    const { forward, toSun, pixelSize, corner } = this.view.nodes;
    const { receivers, mask } = this.#layers[layer];
    const fade = terminatorFade(build, toSun);
    const faded = (light: Node<"float">) => finish(fade ? light.mul(fade) : light);
    const centre = screenCoordinate.sub(corner);
    // A texture that a new shader is built with is bound once, so it must not be one that may be destroyed by then.
    this.show();
    if (layer === "opaque" && build.renderer.currentSamples <= 1) return faded(mask.load(ivec2(centre)).x);
    nearest ??= wgslFn(SHADERS.link("three/nearest", { prefix: "sundial_" }));
    const inputs = { receivers, mask, forward, toSun, pixelSize, centre, position: this.view.position };
    const found = (nearest(inputs) as Node<"vec2">).toVar();
    const light = float(faded(found.x)).toVar();
    if (layer === "blended") {
      If(found.y.greaterThan(OTHER_SURFACE).and(this.#stacked.greaterThan(0)), () => {
        light.assign(behind().lookup());
      });
    }
    return light;
  }

  [Symbol.dispose](): void {
    this.show();
    for (const { blank } of Object.values(this.#layers)) for (const texture of Object.values(blank)) texture.dispose();
  }
}
