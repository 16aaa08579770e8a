// A small deferred renderer that gets a shadow mask from Sundial, through the public API alone.
import {
  type CameraMatrices,
  type Geometry,
  type Mesh,
  type Settings,
  ShadowPass,
  type Texture,
  type Vec3,
} from "@sundial/sundial/shadows";
import { mat4d, vec3d } from "wgpu-matrix";
import code from "./deferred_renderer.wgsl" with { type: "text" };

export interface Frame {
  camera: CameraMatrices;
  sun: Vec3;
  size: readonly [number, number];
  /** Whether the projection puts the near plane at a depth of 1. */
  reversed?: boolean;
}

const { RENDER_ATTACHMENT, TEXTURE_BINDING, STORAGE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
const FORMATS = { colors: "rgba8unorm-srgb", normals: "rgba16float", depth: "depth32float" } as const;
const WHITE: Texture = { width: 1, height: 1, rgba: Uint8Array.of(255, 255, 255, 255) };
/** The bytes of an instance's three rows. */
const INSTANCE_BYTES = 48;

export class DeferredRenderer implements Disposable {
  readonly shadows: ShadowPass;
  /** The last frame's G-buffer and picture. */
  targets?: Record<keyof typeof FORMATS | "image", GPUTexture>;
  readonly #owned = new DisposableStack();
  readonly #textures = new Map<Texture, GPUTextureView>();
  readonly #view: GPUBuffer;
  readonly #instances: GPUBuffer;
  /** Each instance's place in `#instances`, where those of one mesh are together. */
  readonly #slots: number[] = [];
  readonly #layouts: GPUBindGroupLayout[];
  readonly #geometry: GPURenderPipeline[];
  readonly #lighting: GPUComputePipeline;
  readonly #draws: ((pass: GPURenderPassEncoder) => void)[];

  constructor(readonly device: GPUDevice, scene: Geometry, settings: Partial<Settings> = {}) {
    // 1. Hand over the casters.
    this.shadows = this.#owned.use(new ShadowPass(device, scene, settings));

    const { VERTEX, FRAGMENT } = GPUShaderStage;
    this.#layouts = [[{ buffer: {} }], [{ buffer: {} }, { texture: {} }, { sampler: {} }]].map((kinds) =>
      device.createBindGroupLayout({
        entries: kinds.map((kind, binding) => ({ binding, visibility: VERTEX | FRAGMENT, ...kind })),
      })
    );
    const module = device.createShaderModule({ code });
    const rows = [0, 1, 2].map((row) => ({ shaderLocation: 2 + row, offset: 16 * row, format: "float32x4" as const }));
    this.#geometry = (["less", "greater"] as const).map((depthCompare) =>
      device.createRenderPipeline({
        layout: device.createPipelineLayout({ bindGroupLayouts: this.#layouts }),
        vertex: {
          module,
          buffers: [
            { arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: "float32x3" }] },
            { arrayStride: 8, attributes: [{ shaderLocation: 1, offset: 0, format: "float32x2" }] },
            { arrayStride: INSTANCE_BYTES, stepMode: "instance", attributes: rows },
          ],
        },
        fragment: { module, targets: [{ format: FORMATS.colors }, { format: FORMATS.normals }] },
        depthStencil: { format: FORMATS.depth, depthWriteEnabled: true, depthCompare },
      })
    );
    this.#lighting = device.createComputePipeline({ layout: "auto", compute: { module } });
    this.#view = this.#buffer(new Float32Array(24), GPUBufferUsage.UNIFORM);

    const copies = Map.groupBy(scene.instanceMeshes.keys(), (instance) => scene.instanceMeshes[instance]);
    const transforms = new Float32Array(scene.transforms.length);
    [...copies.values()].flat().forEach((instance, slot) => {
      transforms.set(scene.transforms.subarray(12 * instance, 12 * instance + 12), 12 * slot);
      this.#slots[instance] = slot;
    });
    this.#instances = this.#buffer(transforms, GPUBufferUsage.VERTEX);
    this.#draws = [...copies].map(([mesh, all]) => this.#drawOf(scene.meshes[mesh], this.#slots[all[0]], all.length));
  }

  #buffer(data: Float32Array | Uint32Array, usage: number): GPUBuffer {
    const buffer = this.device.createBuffer({ size: data.byteLength || 4, usage: usage | GPUBufferUsage.COPY_DST });
    if (data.length > 0) this.device.queue.writeBuffer(buffer, 0, data.slice());
    return this.#owned.adopt(buffer, () => buffer.destroy());
  }

  #group(layout: GPUBindGroupLayout, resources: GPUBindingResource[]): GPUBindGroup {
    return this.device.createBindGroup({
      layout,
      entries: resources.map((resource, binding) => ({ binding, resource })),
    });
  }

  #drawOf({ positions, uvs, indices, material }: Mesh, first: number, count: number) {
    const { device } = this;
    const { color = [0.8, 0.8, 0.8, 1], texture = WHITE, alphaCutoff = 0, doubleSided = false } = material ?? {};
    if (!this.#textures.has(texture)) {
      const size = [texture.width, texture.height];
      const image = device.createTexture({ size, format: FORMATS.colors, usage: TEXTURE_BINDING | COPY_DST });
      device.queue.writeTexture({ texture: image }, texture.rgba.slice(), { bytesPerRow: 4 * size[0] }, size);
      this.#textures.set(texture, this.#owned.adopt(image, () => image.destroy()).createView());
    }
    const [addressModeU, addressModeV] = texture.wrap ?? ["repeat", "repeat"];
    const filter = texture.nearest ? "nearest" : "linear";
    const group = this.#group(this.#layouts[1], [
      { buffer: this.#buffer(Float32Array.of(...color, alphaCutoff, +doubleSided, 0, 0), GPUBufferUsage.UNIFORM) },
      this.#textures.get(texture)!,
      device.createSampler({ addressModeU, addressModeV, magFilter: filter, minFilter: filter }),
    ]);
    const vertices = [positions, uvs ?? new Float32Array(positions.length / 3 * 2)]
      .map((data) => this.#buffer(data, GPUBufferUsage.VERTEX));
    const triangles = this.#buffer(indices, GPUBufferUsage.INDEX);
    return (pass: GPURenderPassEncoder) => {
      pass.setBindGroup(1, group);
      vertices.forEach((buffer, slot) => pass.setVertexBuffer(slot, buffer));
      pass.setIndexBuffer(triangles, "uint32");
      pass.drawIndexed(indices.length, count, 0, 0, first);
    };
  }

  /** Gives an instance a new matrix, column by column. */
  move(instance: number, matrix: ArrayLike<number>): void {
    const rows = Float32Array.from(mat4d.transpose(Array.from(matrix)).subarray(0, 12));
    this.device.queue.writeBuffer(this.#instances, this.#slots[instance] * INSTANCE_BYTES, rows);
    this.shadows.move(instance, matrix);
  }

  #targetsFor(size: Frame["size"]) {
    if (this.targets?.image.width === size[0] && this.targets.image.height === size[1]) return this.targets;
    for (const old of Object.values(this.targets ?? {})) old.destroy();
    const target = (format: GPUTextureFormat, usage = RENDER_ATTACHMENT | TEXTURE_BINDING) =>
      this.device.createTexture({ size: [...size], format, usage });
    return this.targets = {
      colors: target(FORMATS.colors),
      normals: target(FORMATS.normals),
      depth: target(FORMATS.depth),
      image: target("rgba8unorm", STORAGE_BINDING | COPY_SRC),
    };
  }

  /** Draws the scene's depths, normals and colours. */
  encodeGBuffer(encoder: GPUCommandEncoder, { camera, sun, size, reversed = false }: Frame) {
    const targets = this.#targetsFor(size);
    const [view, projection] = [Array.from(camera.view), Array.from(camera.projection)];
    const eye = Float32Array.from(mat4d.getTranslation(mat4d.inverse(view)));
    const clipFromWorld = mat4d.multiply(projection, mat4d.translate(view, eye));
    const toSun = vec3d.negate(vec3d.normalize([...sun]));
    this.device.queue.writeBuffer(this.#view, 0, Float32Array.of(...clipFromWorld, ...eye, 0, ...toSun, 0));
    const cleared = { loadOp: "clear", storeOp: "store" } as const;
    const pass = encoder.beginRenderPass({
      colorAttachments: [targets.colors, targets.normals].map((target) => ({ view: target.createView(), ...cleared })),
      depthStencilAttachment: {
        view: targets.depth.createView(),
        depthLoadOp: "clear",
        depthClearValue: reversed ? 0 : 1,
        depthStoreOp: "store",
      },
    });
    pass.setPipeline(this.#geometry[Number(reversed)]);
    pass.setBindGroup(0, this.#group(this.#layouts[0], [{ buffer: this.#view }]));
    pass.setVertexBuffer(2, this.#instances);
    for (const draw of this.#draws) draw(pass);
    pass.end();
    return targets;
  }

  /** Submits a frame, which is drawn into `targets.image`, and gives its shadow mask. */
  draw(frame: Frame): GPUTexture {
    const encoder = this.device.createCommandEncoder();
    const { colors, normals, depth, image } = this.encodeGBuffer(encoder, frame);

    // 2. Turn the depths and normals into a mask, and light the frame with it.
    const mask = this.shadows.encodeMask(encoder, { camera: frame.camera, sun: frame.sun, depth, normals });

    const views = [colors, normals, mask, image].map((texture) => texture.createView());
    const pass = encoder.beginComputePass();
    pass.setPipeline(this.#lighting);
    pass.setBindGroup(0, this.#group(this.#lighting.getBindGroupLayout(0), [{ buffer: this.#view }, ...views]));
    pass.dispatchWorkgroups(Math.ceil(image.width / 8), Math.ceil(image.height / 8));
    pass.end();
    this.device.queue.submit([encoder.finish()]);
    return mask;
  }

  [Symbol.dispose](): void {
    for (const target of Object.values(this.targets ?? {})) target.destroy();
    this.#owned.dispose();
  }
}
