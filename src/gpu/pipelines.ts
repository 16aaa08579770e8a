// A cache of shader modules, layouts and pipelines that lives as long as its device.

const caches = new WeakMap<GPUDevice, Map<string, unknown>>();

/** Makes a thing once for each device and key. */
export function cached<T>(device: GPUDevice, key: string, make: () => T): T {
  if (!caches.has(device)) caches.set(device, new Map());
  const cache = caches.get(device)!;
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as T;
}

/** A shader and the bind group layouts that it is used with. */
export interface Program {
  label: string;
  code: string;
  /** The vertex stage, if it is not in `code`. */
  vertexCode?: string;
  groups: GPUBindGroupLayout[];
}

/** Variants whose code is the same may still be used with other layouts, whose labels list their bindings. */
const keyOf = ({ code, groups }: Program): string => `${groups.map(({ label }) => label).join(";")} ${code}`;

function moduleOf(device: GPUDevice, { label, code }: Program): GPUShaderModule {
  return cached(device, code, () => device.createShaderModule({ label, code }));
}

/** Mesa 22's software driver overruns an array of its own, and crashes, when a branch depends on a fourth uniform. */
const MOST_UNIFORMS = 3;

function layoutOf(device: GPUDevice, { label, groups }: Program): GPUPipelineLayout {
  if (groups.flatMap(({ label }) => label.split(",")).filter((kind) => kind === "uniform").length > MOST_UNIFORMS) {
    throw new Error(`${label} binds more than ${MOST_UNIFORMS} uniform buffers: make one a storage buffer`);
  }
  return device.createPipelineLayout({ label, bindGroupLayouts: groups });
}

/** `entryPoint` is needed only if the code has several. */
export function computePipeline(device: GPUDevice, program: Program, entryPoint?: string): GPUComputePipeline {
  return cached(device, entryPoint + keyOf(program), () =>
    device.createComputePipeline({
      label: [program.label, entryPoint].join(" ").trim(),
      layout: layoutOf(device, program),
      compute: { module: moduleOf(device, program), entryPoint },
    }));
}

/** The fixed state of a render pipeline. With no `targets` it has no fragment stage. */
export interface RenderState extends Pick<GPURenderPipelineDescriptor, "primitive" | "depthStencil"> {
  buffers?: GPUVertexBufferLayout[];
  targets?: GPUColorTargetState[];
  /** The entry points, if not `vertexMain` and `fragmentMain`. */
  vertex?: string;
  fragment?: string;
}

export function renderPipeline(device: GPUDevice, program: Program, state: RenderState): GPURenderPipeline {
  return cached(device, JSON.stringify(state) + keyOf(program), () => {
    const { buffers, targets, primitive, depthStencil, vertex = "vertexMain", fragment = "fragmentMain" } = state;
    const module = moduleOf(device, program);
    return device.createRenderPipeline({
      label: program.label,
      layout: layoutOf(device, program),
      vertex: {
        module: moduleOf(device, { ...program, code: program.vertexCode ?? program.code }),
        entryPoint: vertex,
        buffers,
      },
      fragment: targets && { module, entryPoint: fragment, targets },
      primitive,
      depthStencil,
    });
  });
}
