import { CapacityError, GpuError, InputError, messageOf, option } from "../errors.ts";
import { suggest } from "../suggest.ts";

/** The adapter that drew a result. */
export interface AdapterInfo {
  name: string;
  /** Whether a CPU stands in for the GPU. Its times say little about real hardware. */
  software: boolean;
  /** Whether passes can be timed. */
  timestamps: boolean;
}

/** Which adapter to ask for: the faster of a laptop's two GPUs, the one that uses less power, or the CPU. */
export type AdapterName = "fast" | "low-power" | "software";

const REQUESTS: Record<AdapterName, GPURequestAdapterOptions> = {
  "fast": { powerPreference: "high-performance" },
  "low-power": { powerPreference: "low-power" },
  "software": { forceFallbackAdapter: true },
};
export const ADAPTER_NAMES = Object.keys(REQUESTS) as readonly AdapterName[];

/** How to open a GPU. */
export interface GpuOptions {
  /** The default is `fast`. */
  adapter?: AdapterName;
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

/** How to get past an adapter that gives no device. */
function otherBackEnds(): string {
  if (!("Deno" in globalThis)) return BROWSER_HINT;
  const ways: Record<string, string> = {
    windows: ` or another back end: in PowerShell, set $env:DENO_WEBGPU_BACKEND = "vulkan" or "dx12"`,
    linux: " or another back end: set DENO_WEBGPU_BACKEND=vulkan or gl, or choose a Vulkan driver with VK_DRIVER_FILES",
  };
  return `Try --adapter low-power or --adapter software,${ways[Deno.build.os] ?? " or update the system"}.`;
}

/** Throws a `GpuError` that says what to install if there is no such adapter. */
export async function findAdapter(name: AdapterName = "fast"): Promise<GPUAdapter> {
  if (!Object.hasOwn(REQUESTS, name)) {
    throw new InputError(`There is no adapter called "${name}". ${suggest(name, ADAPTER_NAMES)}`);
  }
  const adapter = await navigator.gpu?.requestAdapter(REQUESTS[name]);
  if (adapter) return adapter;
  const hint = "Deno" in globalThis ? INSTALL_HINTS[Deno.build.os] ?? INSTALL_HINTS.linux : BROWSER_HINT;
  throw new GpuError(
    name === "software"
      ? "No software adapter was found. Linux has one in Mesa's Vulkan drivers, Windows in Direct3D 12, and macOS none."
      : `No WebGPU adapter was found. ${hint}`,
  );
}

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

  /** Throws a `GpuError` that says what to install or to try, if there is no adapter or it gives no device. */
  static async open({ adapter: wanted, optionalFeatures = true }: GpuOptions = {}): Promise<Gpu> {
    const adapter = await findAdapter(wanted);
    const { description, vendor, architecture, device: model, isFallbackAdapter } = adapter.info;
    const name = description || [vendor, architecture, model].filter((part) => part).join(" ");
    const timestamps = optionalFeatures && adapter.features.has("timestamp-query");
    const limits = optionalFeatures ? RAISED_LIMITS.map((name) => [name, adapter.limits[name]]) : [];
    const device = await adapter.requestDevice({
      label: "sundial",
      requiredFeatures: timestamps ? ["timestamp-query"] : [],
      requiredLimits: Object.fromEntries(limits),
    }).catch((error) => {
      const reason = messageOf(error).replace(/\.$/, "");
      throw new GpuError(`The adapter ${name} gave no device: ${reason}. ${otherBackEnds()}`);
    });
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
    if (memory) {
      throw new CapacityError(
        `The adapter ran out of memory. Lower ${option("mapSize")}, ${option("cascades")} or ${option("size")}.`,
      );
    }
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
