// Cascades that stay with one camera, seen from another.
import { frustumOf } from "../../cascades/frustum.ts";
import { subtract } from "../../cascades/vector.ts";
import { isEngine, layoutOf } from "../../engines/config.ts";
import { bind } from "../../gpu/bindings.ts";
import { renderPipeline, type RenderState } from "../../gpu/pipelines.ts";
import { GrowingBuffer, Resources } from "../../gpu/resources.ts";
import { ScreenPass } from "../../gpu/screen_pass.ts";
import { SLICE_RAYS } from "../../rays/rounds.ts";
import { FRAME, packFrame } from "../../render/frame_uniform.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { Stage } from "../../render/stage.ts";
import { IMAGE_FORMAT } from "../../render/targets.ts";
import type { CascadeStats } from "../../shadows/cascaded_shadows.ts";
import type { View } from "../../views/views.ts";
import { SHADERS, TINTS } from "../shaders.ts";
import { edgesInFront, type Wireframe, wireframesOf } from "./wireframes.ts";

export type FrozenOutput = "lit" | "cascades" | "texels";

const FROZEN = SHADERS.struct("viewer/frozen", "Frozen");
/** As shares of the image's height. Each is at least a pixel. */
const WIDTHS = { slice: 1 / 240, box: 1 / 600 };
const LINE_FLOATS = 11;

const LINES: RenderState = {
  primitive: { topology: "triangle-strip" },
  buffers: [{
    arrayStride: 4 * LINE_FLOATS,
    stepMode: "instance",
    attributes: (["float32x3", "float32x3", "float32x3", "float32x2"] as const)
      .map((format, i) => ({ shaderLocation: i, offset: 12 * i, format })),
  }],
  targets: [{
    format: IMAGE_FORMAT,
    blend: {
      color: { srcFactor: "src-alpha", dstFactor: "one-minus-src-alpha" },
      alpha: { srcFactor: "zero", dstFactor: "one" },
    },
  }],
};

export class FrozenCascades implements Disposable {
  readonly #resources: Resources;
  readonly #onlooker: GPUBuffer;
  readonly #frozen: GPUBuffer;
  readonly #lines: GrowingBuffer;

  private constructor(
    readonly renderer: Renderer,
    readonly view: View,
    readonly cascades: CascadeStats[],
    readonly wireframes: readonly Wireframe[],
  ) {
    const resources = this.#resources = new Resources(renderer.stage.gpu.device);
    this.#onlooker = resources.buffer("onlooker's frame", FRAME.bytes, GPUBufferUsage.STORAGE);
    this.#frozen = resources.buffer("frozen view", FROZEN.bytes, GPUBufferUsage.STORAGE);
    this.#lines = new GrowingBuffer(resources, "wireframes", GPUBufferUsage.VERTEX);
  }

  /** Draws the maps of `view`. They stay frozen for as long as `renderer` draws no other. */
  static async fit(renderer: Renderer, view: View): Promise<FrozenCascades> {
    const { stage } = renderer;
    await renderer.prepare(view);
    stage.submit((encoder) => renderer.encodeShadows(encoder, view));
    const cascades = await renderer.shadows.readStats();
    const wireframes = await wireframesOf(
      renderer,
      view,
      frustumOf(view.camera, stage.size[0] / stage.size[1]),
      cascades,
    );
    return new FrozenCascades(renderer, view, cascades, wireframes);
  }

  /** Submits the picture from `view`. `stage` is of the same scene as the renderer's, at any size. */
  draw(stage: Stage, view: View, output: FrozenOutput): void {
    const { gpu: { device }, targets, casters: { tlas }, size } = stage;
    const frameOf = ({ camera, sun }: View, [width, height] = size) =>
      packFrame(frustumOf(camera, width / height), sun, [width, height], tlas);
    const { settings, stage: { size: frozenSize } } = this.renderer;
    stage.submit((encoder) => stage.encodeSurfaces(encoder, view));
    const frozen = FROZEN.pack({
      eye: subtract(view.camera.eye, this.view.camera.eye),
      range: [this.cascades[0].near, this.cascades.at(-1)!.far],
      mapSize: isEngine(settings) ? layoutOf(settings).texels : [settings.mapSize, settings.mapSize],
    });
    device.queue.writeBuffer(this.#frozen, 0, frozen);
    device.queue.writeBuffer(this.#onlooker, 0, frameOf(view));
    device.queue.writeBuffer(targets.frame, 0, frameOf(this.view, frozenSize));
    stage.submit((encoder) => this.#encodeLight(encoder, stage, output));
    device.queue.writeBuffer(targets.frame, 0, frameOf(view));
    stage.submit((encoder) => this.#encodeLines(encoder, stage, view));
  }

  #encodeLight(encoder: GPUCommandEncoder, { gpu: { device }, targets, size }: Stage, output: FrozenOutput): void {
    const label = "frozen lighting";
    const { lookup } = this.renderer;
    const { constants, chosen } = lookup.variant;
    const code = SHADERS.link("viewer/frozen", {
      constants: { ...constants, ...targets.constants },
      chosen: { ...chosen, output: `render/outputs/${output}` },
    });
    const own = bind(device, label, [["read", this.#onlooker], ["read", this.#frozen]]);
    new ScreenPass(device, label, code, [targets.bind(label), lookup, own], IMAGE_FORMAT)
      .encodeInBands(encoder, targets.imageView, size, SLICE_RAYS);
  }

  #encodeLines(encoder: GPUCommandEncoder, { gpu: { device }, targets, size }: Stage, { camera }: View): void {
    const label = "wireframes";
    const frustum = frustumOf(camera, size[0] / size[1]);
    const lines = this.wireframes.flatMap((wireframe) => {
      const pixels = Math.max(WIDTHS[wireframe.kind] * size[1], 1);
      const style = [...TINTS[wireframe.cascade], pixels / size[0], pixels / size[1]];
      return edgesInFront(wireframe, frustum).flatMap(([start, end]) => [...start, ...end, ...style]);
    });
    if (lines.length === 0) return;
    const { layout, group } = targets.bind(label);
    const colorAttachments = [{ view: targets.imageView, loadOp: "load", storeOp: "store" } as const];
    const pass = encoder.beginRenderPass({ label, colorAttachments });
    pass.setPipeline(renderPipeline(device, { label, code: SHADERS.link("viewer/lines"), groups: [layout] }, LINES));
    pass.setBindGroup(0, group);
    pass.setVertexBuffer(0, this.#lines.write(Float32Array.from(lines)));
    pass.draw(4, lines.length / LINE_FLOATS);
    pass.end();
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
