// A small forward renderer that gets its shadows from Sundial, through the public API alone.
import { type Camera, type Mesh, placeMeshes, type Settings, ShadowPass, type Vec3 } from "@sundial/sundial/shadows";
import { mat4 } from "wgpu-matrix";
import shader from "./own_renderer.wgsl" with { type: "text" };

export interface Frame {
  camera: Camera;
  sun: Vec3;
  size: [number, number];
}

/** Draws the sunlight that falls on `mesh`, in grey. */
export function drawSunlight(
  device: GPUDevice,
  mesh: Mesh,
  frame: Frame,
  settings: Partial<Settings> = {},
): GPUTexture {
  const { camera: { eye, target, fov, near, far }, size } = frame;
  using owned = new DisposableStack();
  const destroy = (object: GPUBuffer | GPUTexture) => object.destroy();
  const buffer = (data: Float32Array | Uint32Array, usage: number) => {
    const made = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(made, 0, data.slice());
    return owned.adopt(made, destroy);
  };
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
  const texture = (format: GPUTextureFormat) => device.createTexture({ size, format, usage });
  const depth = owned.adopt(texture("depth32float"), destroy);
  const viewDepth = owned.adopt(texture("r32float"), destroy);
  const vertices = buffer(mesh.positions, GPUBufferUsage.VERTEX);
  const indices = buffer(mesh.indices, GPUBufferUsage.INDEX);
  const clipFromWorld = mat4.multiply(
    mat4.perspective(fov * Math.PI / 180, size[0] / size[1], near, far),
    mat4.lookAt([...eye], [...target], [0, 1, 0]),
  );
  const view = buffer(Float32Array.of(...clipFromWorld, ...eye, 0), GPUBufferUsage.UNIFORM);
  const layout = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: GPUShaderStage.VERTEX, buffer: {} }],
  });
  const group = device.createBindGroup({ layout, entries: [{ binding: 0, resource: { buffer: view } }] });

  // 1. Hand over the casters, and put the shadow code in front of your own.
  const shadows = owned.use(new ShadowPass(device, placeMeshes([{ mesh }]), settings));
  const module = device.createShaderModule({ code: shadows.wgsl(1) + shader });
  const encoder = device.createCommandEncoder();

  function draw(entryPoint: "viewDepth" | "light", into: GPUTexture): void {
    const lit = entryPoint === "light";
    const pass = encoder.beginRenderPass({
      colorAttachments: [{
        view: into.createView(),
        loadOp: "clear",
        clearValue: lit ? [1, 1, 1, 1] : [0, 0, 0, 0],
        storeOp: "store",
      }],
      depthStencilAttachment: {
        view: depth.createView(),
        depthLoadOp: lit ? "load" : "clear",
        depthClearValue: 1,
        depthStoreOp: "store",
      },
    });
    pass.setPipeline(device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: lit ? [layout, shadows.bindGroupLayout] : [layout] }),
      vertex: {
        module,
        buffers: [{ arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: "float32x3" }] }],
      },
      fragment: { module, entryPoint, targets: [{ format: into.format }] },
      depthStencil: { format: depth.format, depthWriteEnabled: !lit, depthCompare: lit ? "equal" : "less" },
    }));
    pass.setBindGroup(0, group);
    if (lit) pass.setBindGroup(1, shadows.bindGroup);
    pass.setVertexBuffer(0, vertices);
    pass.setIndexBuffer(indices, "uint32");
    pass.drawIndexed(mesh.indices.length);
    pass.end();
  }

  // 2. Draw the view's depth, which the `samples` fit reads; then the maps; then the light.
  const image = texture("rgba8unorm");
  draw("viewDepth", viewDepth);
  shadows.encode(encoder, { ...frame, viewDepth });
  draw("light", image);
  device.queue.submit([encoder.finish()]);
  return image;
}
