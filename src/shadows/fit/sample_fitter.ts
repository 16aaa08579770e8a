// The `samples` fit, which is sample distribution shadow maps (SDSM): cascades are fitted to the frame's own depth, on
// the GPU and in the same frame.
import { coverSlice, isRadial } from "../../cascades/cascades.ts";
import { isOrthographic } from "../../cascades/frustum.ts";
import { entryDepths, toLight } from "../../cascades/light.ts";
import { logWeight } from "../../cascades/splits.ts";
import { dot, subtract } from "../../cascades/vector.ts";
import { InputError } from "../../errors.ts";
import { bindGroup, groupLayout } from "../../gpu/bindings.ts";
import { dispatchMany, GROUP_TILES, tilesOf } from "../../gpu/dispatch.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { GrowingBuffer } from "../../gpu/resources.ts";
import { SAMPLED, STORED } from "../../gpu/table.ts";
import type { MapJob } from "../casters/map_job.ts";
import type { PassContext } from "../context.ts";
import type { AnyOwnFrame, FramePlan } from "../frame.ts";
import { SHADERS } from "../shaders.ts";
import { CASCADES } from "./cascade_buffer.ts";
import { type Fitted, type Fitter, isSame } from "./fitter.ts";
import { cullsByReceivers, GpuCuller } from "./gpu_culler.ts";

const LANES = SHADERS.constant("shadows/fit/work", "LANES");
const FIT_VIEW = SHADERS.struct("shadows/fit/work", "FitView");
const SPAN_BYTES = SHADERS.struct("shadows/fit/spans", "Span").bytes;
const WORK_BYTES = SHADERS.struct("shadows/fit/work", "Work").bytes;
/** A sample at the very end of the range may be rounded to just beyond it, by far less than this factor. */
const FAR_ROUNDING = 1.00001;

/** The module that holds each stage's entry point. */
const STAGES = {
  findSpans: "shadows/fit/find_spans",
  fillBins: "shadows/fit/splits",
  splitAdaptively: "shadows/fit/splits",
  splitByFormula: "shadows/fit/splits",
  growBoxes: "shadows/fit/boxes",
  finishBoxes: "shadows/fit/boxes",
  markReceivers: "shadows/fit/boxes",
} as const;

/** The dispatches that reduce one depth texture. */
interface Reduction {
  texture: GPUTexture;
  tiles: number[];
  group: GPUBindGroup;
  stages: [GPUComputePipeline, workgroups: number][];
}

export class SampleFitter implements Fitter {
  readonly #view: GPUBuffer;
  readonly #work: GPUBuffer;
  readonly #spans: GrowingBuffer;
  readonly #layout: GPUBindGroupLayout;
  readonly #group: GPUBindGroup;
  readonly #culler: GpuCuller;
  #reduction?: Reduction;
  #last?: { plan: FramePlan; size: readonly number[]; version: number };

  constructor(readonly context: PassContext) {
    const { resources } = context;
    const { device } = resources;
    this.#view = resources.buffer("fit view", FIT_VIEW.bytes, GPUBufferUsage.UNIFORM);
    this.#work = resources.buffer("fit work space", WORK_BYTES, GPUBufferUsage.STORAGE);
    this.#spans = new GrowingBuffer(resources, "depth spans", GPUBufferUsage.STORAGE);
    this.#layout = groupLayout(device, ["uniform", "write", "write"]);
    this.#group = bindGroup(device, "fit", this.#layout, [this.#view, this.#work, context.cascades]);
    this.#culler = new GpuCuller(context, this.#layout);
  }

  encode(encoder: GPUCommandEncoder, frame: AnyOwnFrame, plan: FramePlan, mayKeep: boolean): Fitted {
    const { settings, casters, resources: { device } } = this.context;
    const { viewDepth, size, stamp } = frame;
    if (
      viewDepth?.width !== size[0] || viewDepth.height !== size[1] || !/^r\w*32(float|uint)$/.test(viewDepth.format)
    ) {
      throw new InputError(
        `The samples fit needs viewDepth: an r32float texture of ${size.join("×")}. Pass one, or set fit to "stable".`,
      );
    }
    const last = this.#last;
    this.#last = { plan: plan, size: [size[0], size[1]], version: casters.tlas.version };
    const sameView = mayKeep && !!last && isSame(last.size, size) && isSame(last.plan, plan);
    if (sameView && last.version === casters.tlas.version && frame.onlyCasters) {
      encoder.clearBuffer(this.context.cascades, 4 * CASCADES.wordOf("redraw"), 4);
      return { jobs: [], allNew: false };
    }
    if (this.#reduction?.texture !== viewDepth) this.#reduction = this.#reductionOf(viewDepth);
    // Every cascade lies within the tight box round the whole range, so what can shade that are the candidates.
    const whole = coverSlice(plan.range, { ...settings, fit: "tight" }, plan);
    const jobs = this.#culler.prepare(whole.casterVolume, plan);
    const { count, batches } = this.#culler.candidates;
    const counts = { candidates: count, batches: batches.length, size, tiles: this.#reduction.tiles };
    const view = FIT_VIEW.pack({ ...this.#viewOf(plan), ...counts, mayKeep: Number(sameView) });
    device.queue.writeBuffer(this.#view, 0, view);

    encoder.clearBuffer(this.#work);
    const fit = encoder.beginComputePass({ label: "fit", timestampWrites: stamp?.("fit") });
    fit.setBindGroup(0, this.#group);
    fit.setBindGroup(1, this.#reduction.group);
    for (const [pipeline, workgroups] of this.#reduction.stages) {
      fit.setPipeline(pipeline);
      dispatchMany(fit, workgroups);
    }
    fit.end();
    this.#culler.encode(encoder, this.#group, stamp);
    return { jobs, allNew: !sameView };
  }

  #viewOf({ frustum, basis, scene, range, mapSize, filterTexels, penumbra, nearest, slide = 0 }: FramePlan) {
    const { settings } = this.context;
    const fromEye = { min: subtract(scene.min, frustum.eye), max: subtract(scene.max, frustum.eye) };
    const entries = nearest === undefined
      ? entryDepths(basis, fromEye)
      : Array(4).fill([0, 0, nearest - dot(basis[2], frustum.eye)]);
    return {
      right: toLight(basis, frustum.right),
      up: toLight(basis, frustum.up),
      forward: toLight(basis, frustum.forward),
      entries: entries.flatMap((bound) => [...bound, 0]),
      mayCut: Number(nearest === undefined),
      half: frustum.half,
      spread: frustum.spread,
      shift: frustum.shift ?? [0, 0],
      cascadeCount: settings.cascades,
      logWeight: logWeight(settings, isOrthographic(frustum)),
      blend: settings.blend,
      // A map costs what it takes to fill, so where casters cover little of it, it need gain little.
      thrift: settings.thrift && settings.thrift * this.context.casters.tlas.coverage,
      splits: settings.splits.map((at) => typeof at === "number" ? at : parseFloat(at) / 100),
      splitsAreShares: Number(typeof settings.splits[0] === "string"),
      radial: Number(isRadial(settings, frustum)),
      shadowFar: range.far * FAR_ROUNDING,
      filterShare: filterTexels / (mapSize - 2 * filterTexels),
      penumbra,
      mapSize,
      slide,
    };
  }

  #reductionOf(texture: GPUTexture): Reduction {
    const { settings, resources: { device } } = this.context;
    const bits = texture.format.endsWith("uint");
    const tiles = tilesOf([texture.width, texture.height]);
    const tileCount = tiles[0] * tiles[1];
    const perSpan = Math.ceil(2 * tileCount / LANES);
    const access = texture.format === "rgba32uint" && texture.usage & GPUTextureUsage.STORAGE_BINDING
      ? STORED
      : SAMPLED;
    const layout = groupLayout(device, [bits ? access.binding : "floats", "write"]);
    const chosen = {
      depth: bits ? "shadows/fit/depth_bits" : "shadows/fit/depth_float",
      image: access.module,
    } as const;
    const pipelineOf = (entryPoint: keyof typeof STAGES) => {
      const constants = { MANUAL_SPLITS: settings.split === "manual" };
      const code = SHADERS.link(STAGES[entryPoint], { constants, chosen });
      return computePipeline(device, { label: "fit", code, groups: [this.#layout, layout] }, entryPoint);
    };
    const stages = Object.entries({
      findSpans: Math.ceil(tileCount / GROUP_TILES),
      ...settings.split === "adaptive" ? { fillBins: perSpan, splitAdaptively: 1 } : { splitByFormula: 1 },
      growBoxes: perSpan,
      finishBoxes: 1,
      ...cullsByReceivers(settings) ? { markReceivers: perSpan } : {},
    });
    const resources = [texture.createView({ label: "view depth" }), this.#spans.reserve(2 * tileCount * SPAN_BYTES)];
    return {
      texture,
      tiles,
      group: bindGroup(device, "depth spans", layout, resources),
      stages: stages.map(([entryPoint, workgroups]) => [pipelineOf(entryPoint as keyof typeof STAGES), workgroups]),
    };
  }

  instanceCounts(jobs: readonly MapJob[]): Promise<number[][]> {
    return this.#culler.candidates.readCounts(jobs.length);
  }
}
