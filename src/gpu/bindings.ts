// Bind groups whose bindings are numbered by their place in a list.
import { cached } from "./pipelines.ts";

const KINDS = {
  uniform: { buffer: { type: "uniform" } },
  read: { buffer: { type: "read-only-storage" } },
  vertexRead: { buffer: { type: "read-only-storage" } },
  write: { buffer: { type: "storage" } },
  color: { texture: { sampleType: "float" } },
  floats: { texture: { sampleType: "unfilterable-float" } },
  floatLayers: { texture: { sampleType: "unfilterable-float", viewDimension: "2d-array" } },
  depth: { texture: { sampleType: "depth" } },
  depthLayers: { texture: { sampleType: "depth", viewDimension: "2d-array" } },
  uints: { texture: { sampleType: "uint" } },
  uintsIn: { storageTexture: { format: "rgba32uint", access: "read-only" } },
  uintsOut: { storageTexture: { format: "rgba32uint", access: "write-only" } },
  sampler: { sampler: { type: "filtering" } },
  nearest: { sampler: { type: "non-filtering" } },
  comparison: { sampler: { type: "comparison" } },
  colorOut: { storageTexture: { format: "rgba8unorm", access: "write-only" } },
  floatLayersOut: { storageTexture: { format: "rgba32float", access: "write-only", viewDimension: "2d-array" } },
  floatsIn: { storageTexture: { format: "r32float", access: "read-only" } },
  floatsOut: { storageTexture: { format: "r32float", access: "write-only" } },
  floatsInOut: { storageTexture: { format: "r32float", access: "read-write" } },
} satisfies Record<string, Partial<GPUBindGroupLayoutEntry>>;

export type BindingKind = keyof typeof KINDS;
export type Resource = GPUBuffer | GPUTextureView | GPUSampler;

/** Something whose texture may be replaced, such as a table that grows. */
interface Replaceable {
  readonly view: GPUTextureView;
}

export type Binding = [BindingKind, Resource | Replaceable];

/** A bind group and its layout. */
export interface Bound {
  layout: GPUBindGroupLayout;
  readonly group: GPUBindGroup;
}

/**
 * A layout for fragment and compute shaders. Uniforms also reach vertex shaders, and `vertexRead` only those. Gaps are
 * skipped.
 */
export function groupLayout(device: GPUDevice, kinds: (BindingKind | undefined)[]): GPUBindGroupLayout {
  const { VERTEX, FRAGMENT, COMPUTE } = GPUShaderStage;
  const stagesOf = (kind: BindingKind) =>
    kind === "vertexRead" ? VERTEX : FRAGMENT | COMPUTE | (kind === "uniform" ? VERTEX : 0);
  return cached(device, `layout ${kinds}`, () =>
    device.createBindGroupLayout({
      label: kinds.join(),
      entries: kinds.flatMap((kind, binding) => kind ? [{ binding, visibility: stagesOf(kind), ...KINDS[kind] }] : []),
    }));
}

export function bindGroup(
  device: GPUDevice,
  label: string,
  layout: GPUBindGroupLayout,
  resources: (Resource | undefined)[],
): GPUBindGroup {
  const entries = resources.flatMap((resource, binding) =>
    resource ? [{ binding, resource: resource instanceof GPUBuffer ? { buffer: resource } : resource }] : []
  );
  return device.createBindGroup({ label, layout, entries });
}

/** A layout, and a group of it, which follows any texture that is replaced. Gaps are skipped. */
export function bind(device: GPUDevice, label: string, bindings: (Binding | undefined)[]): Bound {
  const live = new LiveGroup(device, label, bindings.map((binding) => binding?.[0]));
  const resources = bindings.map((binding) => binding?.[1]);
  const current = () =>
    live.of(...resources.map((resource) => resource && "view" in resource ? resource.view : resource));
  const replaceable = resources.filter((resource) => !!resource && "view" in resource);
  let views = replaceable.map(({ view }) => view), group = current();
  return {
    layout: live.layout,
    get group() {
      if (replaceable.every(({ view }, i) => view === views[i])) return group;
      views = replaceable.map(({ view }) => view);
      return group = current();
    },
  };
}

/** A bind group that is made again only when one of its resources has been replaced. */
export class LiveGroup {
  readonly layout: GPUBindGroupLayout;
  #resources: (Resource | undefined)[] = [];
  #group?: GPUBindGroup;

  constructor(readonly device: GPUDevice, readonly label: string, kinds: (BindingKind | undefined)[]) {
    this.layout = groupLayout(device, kinds);
  }

  of(...resources: (Resource | undefined)[]): GPUBindGroup {
    if (!this.#group || resources.some((resource, i) => resource !== this.#resources[i])) {
      this.#resources = resources;
      this.#group = bindGroup(this.device, this.label, this.layout, resources);
    }
    return this.#group;
  }
}
