// A roof that turns above a floor, with its shadow from Sundial.
import { type Camera, type Mesh, placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { mat4 } from "wgpu-matrix";

const SHADER = /* wgsl */ `
struct Thing {
  clipFromWorld: mat4x4f,
  worldFromObject: mat4x4f,
  eye: vec4f,
  color: vec4f,
}

@group(0) @binding(0) var<uniform> thing: Thing;

struct Fragment {
  @builtin(position) clip: vec4f,
  @location(0) fromEye: vec3f,
}

@vertex
fn vertexMain(@location(0) position: vec4f) -> Fragment {
  let world = thing.worldFromObject * position;
  return Fragment(thing.clipFromWorld * world, world.xyz - thing.eye.xyz);
}

@fragment
fn fragmentMain(fragment: Fragment) -> @location(0) vec4f {
  let across = normalize(cross(dpdy(fragment.fromEye), dpdx(fragment.fromEye)));
  let light = sunVisibility(fragment.fromEye, faceForward(across, fragment.fromEye, across));
  return vec4f(thing.color.rgb * (0.3 + 0.7 * light), 1.0);
}`;

const square: Mesh = {
  positions: Float32Array.of(-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
};
const floor = { mesh: square, matrix: mat4.uniformScaling(5), color: [0.9, 0.9, 0.9, 1] };
const roof = { mesh: square, matrix: mat4.translation([0, 2, 0]), color: [0.9, 0.5, 0.1, 1] };
const camera: Camera = { eye: [0, 6, 9], target: [0, 0, 0], fov: 50, near: 0.5, far: 30 };

async function start(canvas: HTMLCanvasElement): Promise<void> {
  const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
  if (!device) return canvas.replaceWith("This browser has no WebGPU.");
  const size: [number, number] = [canvas.width, canvas.height];
  const format = navigator.gpu.getPreferredCanvasFormat();
  const context = canvas.getContext("webgpu") as GPUCanvasContext;
  context.configure({ device, format });

  // 1. Hand over the casters. The stable fit needs no depth pass.
  const shadows = new ShadowPass(device, placeMeshes([floor, roof]), { fit: "stable", cascades: 2, mapSize: 512 });

  // 2. Put the shadow code in front of your own, and its bindings in your layout.
  const module = device.createShaderModule({ code: shadows.wgsl(1) + SHADER });
  const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
  const layout = device.createBindGroupLayout({ entries: [{ binding: 0, visibility, buffer: {} }] });
  const pipeline = device.createRenderPipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout, shadows.bindGroupLayout] }),
    vertex: {
      module,
      buffers: [{ arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: "float32x3" }] }],
    },
    fragment: { module, targets: [{ format }] },
    depthStencil: { format: "depth32float", depthWriteEnabled: true, depthCompare: "less" },
  });

  const upload = (data: Float32Array | Uint32Array, usage: number) => {
    const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(buffer, 0, data.slice());
    return buffer;
  };
  const clipFromWorld = mat4.multiply(
    mat4.perspective(camera.fov * Math.PI / 180, size[0] / size[1], camera.near, camera.far),
    mat4.lookAt([...camera.eye], [...camera.target], [0, 1, 0]),
  );
  const uniformOf = ({ matrix, color }: typeof roof) =>
    Float32Array.of(...clipFromWorld, ...matrix, ...camera.eye, 0, ...color);
  const uniforms = [floor, roof].map((thing) => upload(uniformOf(thing), GPUBufferUsage.UNIFORM));
  const groups = uniforms.map((buffer) =>
    device.createBindGroup({ layout, entries: [{ binding: 0, resource: { buffer } }] })
  );
  const vertices = upload(square.positions, GPUBufferUsage.VERTEX);
  const indices = upload(square.indices, GPUBufferUsage.INDEX);
  const depth = device.createTexture({ size, format: "depth32float", usage: GPUTextureUsage.RENDER_ATTACHMENT });

  const frame = (milliseconds: number) => {
    // 3. In each frame, say what has moved, draw the maps, and then draw with them.
    roof.matrix = mat4.rotateY(mat4.translation([0, 2, 0]), milliseconds / 2000);
    device.queue.writeBuffer(uniforms[1], 0, uniformOf(roof));
    shadows.move(1, roof.matrix);
    const encoder = device.createCommandEncoder();
    shadows.encode(encoder, { camera, sun: [1, -1, 0], size });

    const view = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: "clear", clearValue: [0.4, 0.6, 0.9, 1], storeOp: "store" }],
      depthStencilAttachment: {
        view: depth.createView(),
        depthLoadOp: "clear",
        depthClearValue: 1,
        depthStoreOp: "discard",
      },
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(1, shadows.bindGroup);
    pass.setVertexBuffer(0, vertices);
    pass.setIndexBuffer(indices, "uint32");
    for (const group of groups) {
      pass.setBindGroup(0, group);
      pass.drawIndexed(square.indices.length);
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
    device.queue.onSubmittedWorkDone().then(() => requestAnimationFrame(frame));
  };
  requestAnimationFrame(frame);
}

start(document.querySelector("canvas")!);
