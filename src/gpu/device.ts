import { CapacityError, GpuError, messageOf } from "../errors.ts";

/** The adapter that drew a result. */
export interface AdapterInfo {
  name: string;
  /** Whether a CPU stands in for the GPU. Its times say little about real hardware. */
  software: boolean;
  /** Whether passes can be timed. */
  timestamps: boolean;
}

/** How to open a GPU. */
export interface GpuOptions {
  /** Set to false to do without optional features and raised limits, as the most basic adapter must. */
  optionalFeatures?: boolean;
}

const INSTALL_HINTS: Record<string, string> = {
  linux: "Install a Vulkan driver: `sudo apt-get install mesa-vulkan-drivers libvulkan1` on Debian and Ubuntu, " +
    "`sudo dnf install mesa-vulkan-drivers` on Fedora.",
  darwin: "WebGPU needs Metal: update macOS, and run outside any virtual machine that has no GPU.",
  windows: "Install your GPU vendor's current driver, with DirectX 12 or Vulkan.",
};
const BROWSER_HINT = "Switch on the browser's graphics acceleration. On Linux, or with no GPU, start Chrome with " +
  "--enable-unsafe-webgpu.";

const RAISED_LIMITS = ["maxTextureDimension2D", "maxBufferSize", "maxStorageBufferBindingSize"] as const;

/** A device whose errors cannot go unseen. Deno prints nothing for them, so an invalid frame would look fast. */
export class Gpu implements Disposable {
  #failure: GpuError | undefined;

  private constructor(readonly device: GPUDevice, readonly adapter: AdapterInfo) {
    device.addEventListener("uncapturederror", (event) => {
      this.#failure ??= new GpuError(`The GPU reported: ${(event as GPUUncapturedErrorEvent).error.message}`);
    });
    device.lost.then(({ message }) => this.#failure ??= new GpuError(`The GPU device was lost. ${message}`));
  }

  /** Opens the fastest adapter. Throws a `GpuError` that says what to install if there is none. */
  static async open({ optionalFeatures = true }: GpuOptions = {}): Promise<Gpu> {
    const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" });
    if (!adapter) {
      const hint = "Deno" in globalThis ? INSTALL_HINTS[Deno.build.os] ?? INSTALL_HINTS.linux : BROWSER_HINT;
      throw new GpuError(`No WebGPU adapter was found. ${hint}`);
    }
    const timestamps = optionalFeatures && adapter.features.has("timestamp-query");
    const limits = optionalFeatures ? RAISED_LIMITS.map((name) => [name, adapter.limits[name]]) : [];
    const device = await adapter.requestDevice({
      label: "sundial",
      requiredFeatures: timestamps ? ["timestamp-query"] : [],
      requiredLimits: Object.fromEntries(limits),
    }).catch((error) => {
      throw new GpuError(`The adapter gave no device: ${messageOf(error)}`);
    });
    const { description, vendor, architecture, device: model, isFallbackAdapter } = adapter.info;
    const name = description || [vendor, architecture, model].filter((part) => part).join(" ");
    const software = isFallbackAdapter || /llvmpipe|lavapipe|swiftshader|basic render|warp|software/i.test(name);
    return new Gpu(device, { name, software, timestamps });
  }

  /**
   * Runs `work`, and throws if the GPU objected to any of it: a `CapacityError` for lack of memory, else a
   * `GpuError`. Error scopes form a stack, so calls may nest but not overlap.
   */
  async checked<T>(work: () => T | Promise<T>): Promise<T> {
    const filters: GPUErrorFilter[] = ["internal", "validation", "out-of-memory"];
    for (const filter of filters) this.device.pushErrorScope(filter);
    const [outcome] = await Promise.allSettled([(async () => await work())()]);
    const [memory, ...others] = await Promise.all(filters.map(() => this.device.popErrorScope()));
    if (this.#failure) throw this.#failure;
    if (memory) throw new CapacityError("The adapter ran out of memory. Lower --map-size, --cascades or --size.");
    const error = others.find((error) => error);
    if (error) throw new GpuError(`The GPU reported: ${error.message}`);
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  }

  /** Frees the device and everything made with it. */
  [Symbol.dispose](): void {
    this.device.destroy();
  }
}
