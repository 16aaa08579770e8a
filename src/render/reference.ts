// Frames that use no maps: the ray-traced truth, and the frame without shadows.
import disc from "../../wgsl/disc.wgsl" with { type: "text" };
import lightTraced from "../../wgsl/frame/light_traced.wgsl" with { type: "text" };
import lightUnshadowed from "../../wgsl/frame/light_unshadowed.wgsl" with { type: "text" };
import lighting from "../../wgsl/frame/lighting.wgsl" with { type: "text" };
import reference from "../../wgsl/frame/reference.wgsl" with { type: "text" };
import { bindGroup, groupLayout } from "../gpu/bindings.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import { assemble, computePipeline } from "../gpu/pipelines.ts";
import { Struct } from "../gpu/struct.ts";
import type { View } from "../scene/views.ts";
import { sunSpread } from "../shadows/frame.ts";
import { traceCode } from "../shadows/lookup/lookup.ts";
import { type Mask, type Output, outputCode, PIXELS_CODE, splitMask } from "./outputs.ts";
import type { Picture, Stage } from "./stage.ts";
import { IMAGE_FORMAT } from "./targets.ts";

const STRIP = new Struct(reference, "Strip");
const WORKGROUP = [4, 8];
/** Rays for each pixel when the sun has a size. */
export const DISC_RAYS = 64;
/** A desktop GPU's watchdog fires after two seconds; this many rays take a few milliseconds there. */
const RAYS_PER_SUBMISSION = 2 ** 17;

type Encode = (encoder: GPUCommandEncoder, stamp?: Stamper) => void;

export interface Truth {
  lit: Picture;
  mask: Mask;
}

/** Lights the surface buffer by the visibility in `traced` or, without it, with no shadows. */
function lightingBy(stage: Stage, output: Output, traced?: GPUTextureView): Encode {
  const { gpu: { device }, targets } = stage;
  const layout = groupLayout(device, ["uniform", "uints", traced && "floats"]);
  const groups = [bindGroup(device, "lighting", layout, [targets.frame, targets.surfaceView, traced])];
  const code = outputCode(output) + (traced ? lightTraced : lightUnshadowed) + lighting;
  const pass = new ScreenPass(device, { label: "lighting", code, groups: [layout] }, IMAGE_FORMAT);
  return (encoder, stamp) => pass.encode(encoder, targets.imageView, groups, stamp);
}

/** Gives a function that submits a lit frame with no shadows: the least that any configuration can cost. */
export function withoutShadows(stage: Stage): (view: View, stamp?: Stamper) => void {
  const light = lightingBy(stage, "lit");
  return (view, stamp) =>
    stage.submit((encoder) => {
      stage.encodeSurfaces(encoder, view, true, stamp);
      light(encoder, stamp);
    });
}

async function traceInto(traced: GPUTextureView, stage: Stage, resources: Resources, sunAngle: number): Promise<void> {
  const { gpu: { device }, casters, targets, size: [width, height] } = stage;
  const strip = resources.buffer("reference strip", STRIP.bytes, GPUBufferUsage.UNIFORM);
  const layouts = [
    groupLayout(device, ["uniform", "uints"]),
    groupLayout(device, ["uniform", "uints", "uints", "floatsInOut"]),
  ];
  const groups = [[targets.frame, targets.surfaceView], [
    strip,
    casters.rays.table.view,
    casters.masks.table.view,
    traced,
  ]]
    .map((parts, i) => bindGroup(device, "reference", layouts[i], parts));
  const code = assemble({}, PIXELS_CODE, traceCode(casters.masks.any), disc, reference);
  const pipeline = computePipeline(device, { label: "reference", code, groups: layouts }, "traceReference");
  const rays = sunAngle > 0 ? DISC_RAYS : 1, rowGroups = Math.ceil(RAYS_PER_SUBMISSION / width / WORKGROUP[1]);
  casters.rays.update();
  for (let ray = 0; ray < rays; ray++) {
    for (let firstRow = 0; firstRow < height; firstRow += rowGroups * WORKGROUP[1]) {
      device.queue.writeBuffer(strip, 0, STRIP.pack({ firstRow, ray, rays, sunSpread: sunSpread(sunAngle) }));
      stage.submit((encoder) => {
        const pass = encoder.beginComputePass({ label: "reference" });
        pass.setPipeline(pipeline);
        groups.forEach((group, i) => pass.setBindGroup(i, group));
        pass.dispatchWorkgroups(
          Math.ceil(width / WORKGROUP[0]),
          Math.min(rowGroups, Math.ceil((height - firstRow) / WORKGROUP[1])),
        );
        pass.end();
      });
    }
    // Keeps the queue short, since a wait that lasts too long is taken for a lost device.
    if (ray % 8 === 7) await device.queue.onSubmittedWorkDone();
  }
}

/** Traces a ray to the sun from every visible point; or, if the sun is `sunAngle` degrees wide, rays across its disc. */
export async function traceTruth(stage: Stage, view: View, sunAngle = 0): Promise<Truth> {
  using resources = new Resources(stage.gpu.device);
  return await stage.gpu.checked(async () => {
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING, label = "traced visibility";
    const traced = resources.texture({ label, size: [...stage.size], format: "r32float", usage }).createView({ label });
    stage.submit((encoder) => stage.encodeSurfaces(encoder, view));
    await traceInto(traced, stage, resources, sunAngle);
    const mask = splitMask((await stage.capture(lightingBy(stage, "mask", traced))).rgba);
    return { mask, lit: await stage.capture(lightingBy(stage, "lit", traced)) };
  });
}
