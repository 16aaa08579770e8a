// Shader assembly, and a cache of modules, layouts and pipelines that lives as long as its device.

/** Values fixed when a shader is compiled. Numbers are whole, and become `u32`. */
export type Constants = Record<string, boolean | number>;

/** Joins WGSL sources under a list of constants, so that each variant compiles only the code it runs. */
export function assemble(constants: Constants, ...sources: string[]): string {
  const declarations = Object.entries(constants)
    .map(([name, value]) => `const ${name} = ${value}${typeof value === "number" ? "u" : ""};`);
  return [...declarations, ...sources].join("\n");
}

/** Prefixes every module-scope name but those in `keep`, so that the code can join someone else's shader. */
export function withPrefix(code: string, prefix: string, keep: string[]): string {
  const declared = [...code.matchAll(/^(?:const|struct|fn|@group.*? var(?:<[^>]*>)?) (\w+)/gm)].map((match) =>
    match[1]
  );
  const hidden = new Set(declared.filter((name) => !keep.includes(name)));
  return code.replace(/\/\/.*|\w+/g, (word) => hidden.has(word) ? prefix + word : word);
}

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
  groups: GPUBindGroupLayout[];
}

function moduleOf(device: GPUDevice, { label, code }: Program): GPUShaderModule {
  return cached(device, code, () => device.createShaderModule({ label, code }));
}

function layoutOf(device: GPUDevice, { label, groups }: Program): GPUPipelineLayout {
  return device.createPipelineLayout({ label, bindGroupLayouts: groups });
}

export function computePipeline(device: GPUDevice, program: Program, entryPoint: string): GPUComputePipeline {
  return cached(device, `${entryPoint} ${program.code}`, () =>
    device.createComputePipeline({
      label: `${program.label} ${entryPoint}`,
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
  return cached(device, JSON.stringify(state) + program.code, () => {
    const { buffers, targets, primitive, depthStencil, vertex = "vertexMain", fragment = "fragmentMain" } = state;
    const module = moduleOf(device, program);
    return device.createRenderPipeline({
      label: program.label,
      layout: layoutOf(device, program),
      vertex: { module, entryPoint: vertex, buffers },
      fragment: targets && { module, entryPoint: fragment, targets },
      primitive,
      depthStencil,
    });
  });
}

/** Dispatches at least `groups` workgroups, in rows of this many, since one dimension holds only 65,535. */
export const DISPATCH_ROW = 32768;

export function dispatchMany(pass: GPUComputePassEncoder, groups: number): void {
  if (groups > 0) pass.dispatchWorkgroups(Math.min(groups, DISPATCH_ROW), Math.ceil(groups / DISPATCH_ROW));
}
