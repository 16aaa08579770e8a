// Drives the shadow pass as an embedder does, through the deferred example.
import { mat4d } from "wgpu-matrix";
import { readTexture } from "../../src/gpu/readback.ts";
import { gpu } from "./gpu.ts";

/** A view as the example takes it. `lens` may alter the projection. */
export function frameOf({ camera, sun }, size, { reversed = false, lens = (projection) => projection } = {}) {
  const { eye, target, fov, ortho, near, far } = camera;
  const aspect = size[0] / size[1];
  const radians = fov * Math.PI / 180;
  const planes = reversed ? [far, near] : [near, far];
  const projection = ortho
    ? mat4d.ortho(-aspect * ortho / 2, aspect * ortho / 2, -ortho / 2, ortho / 2, ...planes)
    : reversed
    ? mat4d.perspectiveReverseZ(radians, aspect, near, far)
    : mat4d.perspective(radians, aspect, near, far);
  const toward = eye.map((value, axis) => target[axis] - value);
  const aim = mat4d.lookAt([0, 0, 0], toward.map((value) => value / Math.hypot(...toward)), [0, 1, 0]);
  const view = mat4d.translate(aim, eye.map((value) => -value));
  return { camera: { view, projection: lens(projection) }, sun, size, reversed };
}

/** An `r32float` texture of visibility, as bytes. */
export async function bytesOf(texture) {
  const { buffer, byteOffset, length } = await readTexture(gpu.device, texture);
  return Uint8Array.from(new Float32Array(buffer, byteOffset, length / 4), (value) => Math.round(255 * value));
}

export const maskBy = (renderer, frame) => gpu.checked(() => bytesOf(renderer.draw(frame)));

const LOOKUP = `
  @group(0) @binding(0) var<uniform> worldFromClip: mat4x4f;
  @group(0) @binding(1) var depths: texture_depth_2d;
  @group(0) @binding(2) var normals: texture_2d<f32>;
  @group(0) @binding(3) var result: texture_storage_2d<r32float, write>;
  @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {
    let place = 2.0 * (vec2f(id.xy) + 0.5) / vec2f(textureDimensions(result)) - 1.0;
    let point = worldFromClip * vec4f(place.x, -place.y, textureLoad(depths, id.xy, 0), 1.0);
    let normal = textureLoad(normals, id.xy, 0).xyz;
    var visibility = 1.0;
    if any(normal != vec3f()) { visibility = sunVisibility(point.xyz / point.w, normalize(normal)); }
    textureStore(result, id.xy, vec4f(visibility));
  }`;

/** What `sunVisibility` gives for each pixel of the frame that `renderer` drew last. Its sides are multiples of 8. */
export async function lookedUpBy({ shadows, targets: { depth, normals } }, { camera, size }) {
  const { device } = gpu;
  using owned = new DisposableStack();
  const own = (object) => owned.adopt(object, () => object.destroy());
  const { STORAGE_BINDING, COPY_SRC } = GPUTextureUsage;
  const result = own(device.createTexture({ size, format: "r32float", usage: STORAGE_BINDING | COPY_SRC }));
  const buffer = own(device.createBuffer({ size: 64, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST }));
  const clipFromWorld = mat4d.multiply(camera.projection, mat4d.setTranslation(camera.view, [0, 0, 0]));
  device.queue.writeBuffer(buffer, 0, Float32Array.from(mat4d.inverse(clipFromWorld)));
  const kinds = [{ buffer: {} }, { texture: { sampleType: "depth" } }, { texture: {} }, {
    storageTexture: { format: "r32float" },
  }];
  return await gpu.checked(() => {
    const layout = device.createBindGroupLayout({
      entries: kinds.map((kind, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, ...kind })),
    });
    const resources = [{ buffer }, ...[depth, normals, result].map((texture) => texture.createView())];
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(device.createComputePipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout, shadows.bindGroupLayout] }),
      compute: { module: device.createShaderModule({ code: shadows.wgsl(1) + LOOKUP }) },
    }));
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
    pass.setBindGroup(1, shadows.bindGroup);
    pass.dispatchWorkgroups(size[0] / 8, size[1] / 8);
    pass.end();
    device.queue.submit([encoder.finish()]);
    return bytesOf(result);
  });
}
