// Frames that use no maps: the ray-traced truth, and the frame without shadows.
import { sunSpread } from "../cascades/light.ts";
import { isSampled, type Sampling } from "../engines/config.ts";
import { bind } from "../gpu/bindings.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { computePipeline } from "../gpu/pipelines.ts";
import type { Encode } from "../gpu/pixel_pass.ts";
import { Resources } from "../gpu/resources.ts";
import { STORED } from "../gpu/table.ts";
import { RAY_LANES, RayRounds, SLICE_RAYS } from "../rays/rounds.ts";
import type { View } from "../views/views.ts";
import { shading } from "./lighting_pass.ts";
import { type Mask, type Output, splitMask } from "./outputs.ts";
import { SHADERS } from "./shaders.ts";
import type { Picture, Stage } from "./stage.ts";

const SUN_POINT = SHADERS.struct("render/reference", "SunPoint");
const BLOCK_WIDTH = SHADERS.constant("render/reference", "BLOCK_WIDTH");
/** Rays for each pixel when the sun has a size, or the truth is anti-aliased. */
export const DISC_RAYS = SHADERS.constant("rays/disc", "DISC_RAYS");
/** Keeps the queue short, since a wait that lasts too long is taken for a lost device. */
const RAYS_PER_WAIT = 8;

export interface Truth {
  lit: Picture;
  mask: Mask;
}

/** Lights the G-buffer by the visibility in `traced` or, without it, with no shadows. */
function lightingBy({ targets }: Stage, output: Output, traced?: GPUTextureView): Encode {
  return shading(targets, output, { chosen: { light: `render/lights/${traced ? "traced" : "unshadowed"}` } }, traced);
}

/** Gives a function that submits a lit frame with no shadows: the least that any configuration can cost. */
export function withoutShadows(stage: Stage, instancing = true): (view: View, stamp?: Stamper) => void {
  const light = lightingBy(stage, "lit");
  return (view, stamp) =>
    stage.submit((encoder) => {
      stage.encodeSurfaces(encoder, view, instancing, stamp);
      light(encoder, stamp);
    });
}

/** The frame as it looks when lit by `visibility`, which has a byte for each pixel. */
export async function litByMask(stage: Stage, view: View, visibility: Uint8Array): Promise<Picture> {
  const { gpu: { device }, size } = stage;
  using resources = new Resources(device);
  const label = "given visibility";
  const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.STORAGE_BINDING;
  const texture = resources.texture({ label, size: [...size], format: "r32float", usage });
  device.queue.writeTexture({ texture }, Float32Array.from(visibility, (byte) => byte / 255), {
    bytesPerRow: 4 * size[0],
  }, [...size]);
  return await stage.capture((encoder) => {
    stage.encodeSurfaces(encoder, view);
    lightingBy(stage, "lit", texture.createView({ label }))(encoder);
  });
}

async function traceInto(
  traced: GPUTextureView,
  stage: Stage,
  resources: Resources,
  sampling: Sampling,
): Promise<void> {
  const { sunAngle = 0 } = sampling;
  const ANTIALIAS = sampling.antialias === "on";
  const { gpu: { device }, casters, targets, size: [width, height] } = stage;
  const sunPoint = resources.buffer("point of the sun", SUN_POINT.bytes, GPUBufferUsage.UNIFORM);
  const rounds = new RayRounds(resources);
  // The tables lie at bindings 5 and 6, as they do among the shadow pass's.
  const gap = [undefined, undefined, undefined];
  const bound = [
    targets.bind("reference"),
    bind(device, "reference", [
      ["uniform", sunPoint],
      ["floatsInOut", traced],
      ...gap,
      [STORED.binding, casters.traced.rays.table],
      [STORED.binding, casters.masks.table],
    ]),
  ];
  const layouts = [...bound, rounds].map(({ layout }) => layout);
  const code = SHADERS.link("render/reference", {
    constants: { CUT_OUTS: casters.masks.any, CONES: false, BEAMS: false, SUN_RAYS: 1, ANTIALIAS },
    chosen: { table: STORED.module, image: STORED.module },
  });
  const pipeline = computePipeline(device, { label: "reference", code, groups: layouts }, "traceReference");
  const rays = isSampled(sampling) ? DISC_RAYS : 1;
  const blocks = Math.ceil(width / BLOCK_WIDTH) * Math.ceil(height / (RAY_LANES / BLOCK_WIDTH));
  const sliceBlocks = SLICE_RAYS / RAY_LANES;
  const submitRay = (ray: number) => {
    device.queue.writeBuffer(sunPoint, 0, SUN_POINT.pack({ ray, rays, sunSpread: sunSpread(sunAngle) }));
    for (let slice = 0; slice * sliceBlocks < blocks; slice++) {
      for (const round of rounds.groupsOf(slice)) {
        stage.submit((encoder) => {
          const pass = encoder.beginComputePass({ label: "reference" });
          pass.setPipeline(pipeline);
          [...bound.map(({ group }) => group), round].forEach((group, i) => pass.setBindGroup(i, group));
          pass.dispatchWorkgroups(Math.min(sliceBlocks, blocks - slice * sliceBlocks));
          pass.end();
        });
      }
    }
  };
  stage.submit((encoder) => casters.traced.update(encoder));
  for (let done = 0; done < rays;) {
    submitRay(done++);
    if ((done % RAYS_PER_WAIT === 0 || done === rays) && await rounds.fellShort()) done = 0;
  }
}

/** Traces a ray to the sun from every visible point, or else as many as `sampling` calls for. */
export async function traceTruth(stage: Stage, view: View, sampling: Sampling = {}): Promise<Truth> {
  using resources = new Resources(stage.gpu.device);
  return await stage.gpu.checked(async () => {
    const usage = GPUTextureUsage.STORAGE_BINDING;
    const label = "traced visibility";
    const traced = resources.texture({ label, size: [...stage.size], format: "r32float", usage }).createView({ label });
    stage.submit((encoder) => stage.encodeSurfaces(encoder, view));
    await traceInto(traced, stage, resources, sampling);
    const mask = splitMask((await stage.capture(lightingBy(stage, "mask", traced))).rgba);
    return { mask, lit: await stage.capture(lightingBy(stage, "lit", traced)) };
  });
}
