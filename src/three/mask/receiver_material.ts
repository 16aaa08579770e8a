// The material of the pre-pass. It puts each fragment where another material does, and writes its receiver.
// @ts-types="@types/three/webgpu"
import { NoBlending, type Node, type NodeBuilder, NodeMaterial } from "three/webgpu";
// @ts-types="@types/three/tsl"
import {
  float,
  Fn,
  frontFacing,
  modelNormalMatrix,
  normalLocal,
  positionWorld,
  screenCoordinate,
  shadowPositionWorld,
  varying,
  vec4,
  wgslFn,
} from "three/tsl";
import { buildOf, buildWith } from "../internals.ts";
import type { PlainShadow } from "../plain_shadow.ts";
import { type AnyMaterial, layerOf } from "../rules.ts";
import { SHADERS } from "../shaders.ts";
import type { ViewUniforms } from "./view_uniforms.ts";

/** What decides where a material's fragments lie, and which of them are in front. */
const PLACING = [
  "positionNode",
  "vertexNode",
  "displacementMap",
  "displacementScale",
  "displacementBias",
  "flatShading",
  "wireframe",
  "depthTest",
  "depthFunc",
  "polygonOffset",
  "polygonOffsetFactor",
  "polygonOffsetUnits",
  "maskNode",
] as const;

/** What decides its alpha. They are copied only if that cuts holes. */
const CUTTING = [
  "map",
  "alphaMap",
  "opacity",
  "vertexColors",
  "colorNode",
  "opacityNode",
  "alphaTestNode",
  "alphaHash",
] as const;

/** A blended surface with less alpha than this cannot be seen, and gives its pixel to the one behind it. */
const CLEAR = 0.01;

const functions = new Map<boolean, ReturnType<typeof wgslFn>>();

function receiverFunction(SMOOTH: boolean): ReturnType<typeof wgslFn> {
  const link = () => SHADERS.link("three/receive", { constants: { SMOOTH }, prefix: "sundial_" });
  return functions.get(SMOOTH) ?? functions.set(SMOOTH, wgslFn(link())).get(SMOOTH)!;
}

/** What the materials of one node's pre-pass share. */
export interface ReceiverInputs {
  view: ViewUniforms;
  /** The maps of the casters that are not traced, if there are any. */
  untraced?: PlainShadow;
  /** It differs between any two sets of inputs. */
  key: string;
}

const DEFAULTS = new NodeMaterial() as AnyMaterial;

export class ReceiverMaterial extends NodeMaterial {
  readonly #inputs: ReceiverInputs;
  #version = -1;

  constructor(inputs: ReceiverInputs) {
    super();
    this.#inputs = inputs;
    Object.assign(this, { name: "Sundial receiver", blending: NoBlending, fog: false });
  }

  /** Copies what matters of `source`. */
  follow(source: AnyMaterial): void {
    const isBlended = layerOf(source) === "blended";
    const hasClearParts = isBlended && (source.map || source.alphaMap) && !source.colorNode && !source.opacityNode;
    this.alphaTest = source.alphaTest || (hasClearParts ? CLEAR : 0);
    const cuts = this.alphaTest > 0 || source.alphaTestNode || source.alphaHash;
    for (const name of PLACING) this.#set(name, source[name] ?? DEFAULTS[name]);
    for (const name of CUTTING) this.#set(name, (cuts ? source[name] : undefined) ?? DEFAULTS[name]);
    this.#set("depthWrite", isBlended || source.depthWrite);
    if (source.version !== this.#version) this.needsUpdate = true;
    this.#version = source.version;
  }

  #set(name: string, value: unknown): void {
    const own = this as Record<string, unknown>;
    if (own[name] === value) return;
    own[name] = value;
    if (typeof value !== "number") this.needsUpdate = true;
  }

  override customProgramCacheKey(): string {
    return `${super.customProgramCacheKey()} ${this.#inputs.key}`;
  }

  override setup(builder: NodeBuilder): void {
    buildWith(this, builder, Fn(() => this.#receiver(builder), "uvec4")(), () => super.setup(builder));
  }

  #receiver(builder: NodeBuilder): Node {
    const { view, untraced } = this.#inputs;
    const { worldFromPixel, forward, toSun, pixelSize, reach } = view.nodes;
    const isSmooth = !buildOf(builder).isFlatShading() && !this.vertexNode;
    // With a vertexNode, three.js knows the position only in the fragment stage.
    const position = this.vertexNode ? view.position : varying(view.position);
    let vertexNormal: Node = vec4();
    if (isSmooth) {
      // The same as `withLiftTerm` in `rasterised.wesl`.
      const normal = modelNormalMatrix.mul(normalLocal).normalize();
      vertexNormal = varying(vec4(normal, normal.dot(toSun).mul(view.position.dot(toSun))));
    }
    if (untraced) (shadowPositionWorld as Node<"vec3">).assign(positionWorld);
    const receiver = receiverFunction(isSmooth)({
      worldFromPixel,
      forward,
      toSun,
      pixelSize,
      reach,
      centre: screenCoordinate,
      position,
      vertexNormal,
      front: frontFacing,
      light: untraced?.lookup() ?? float(1),
    }).toVar();
    // Holes are cut last, since not every driver keeps derivatives sound after a discard.
    if (this.alphaTest > 0 || this.alphaTestNode || this.alphaHash || this.maskNode) this.setupDiffuseColor(builder);
    return receiver;
  }
}
