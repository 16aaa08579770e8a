// `doctor`: names the adapter, and checks that its figures can be trusted.
import type { Command } from "commander";
import { type AdapterName, findAdapter, Gpu, type GpuOptions } from "../gpu/device.ts";
import { adapterTitle } from "../report/figures/wording.ts";
import { paragraph } from "../report/text/layout.ts";
import { plainText } from "../report/text/table.ts";
import { checksFor, type Outcome } from "../study/doctor/checks.ts";
import { VERSION } from "../version.ts";
import { command, withGpuFlags } from "./flags.ts";
import { EXIT, print } from "./terminal.ts";

/** The limits that Sundial can run into. */
const LIMITS = [
  "maxTextureDimension2D",
  "maxTextureArrayLayers",
  "maxBufferSize",
  "maxStorageBufferBindingSize",
  "maxStorageBuffersPerShaderStage",
  "maxComputeInvocationsPerWorkgroup",
  "maxComputeWorkgroupStorageSize",
  "maxComputeWorkgroupsPerDimension",
] as const;

/** What the adapter offers, which is more than the device was opened with. */
async function factsOf(gpu: Gpu, name?: AdapterName) {
  const { info, features, limits } = await findAdapter(name);
  return {
    runtime: { deno: Deno.version.deno, os: Deno.build.os, arch: Deno.build.arch, sundial: VERSION },
    adapter: { ...gpu.adapter, vendor: info.vendor, device: info.device },
    features: [...features].sort(),
    limits: Object.fromEntries(LIMITS.map((name) => [name, limits[name]])),
  };
}

function factsText({ runtime, adapter, features, limits }: Awaited<ReturnType<typeof factsOf>>): string {
  return paragraph([
    `Sundial ${runtime.sundial}, Deno ${runtime.deno} on ${runtime.os} ${runtime.arch}`,
    `Adapter: ${adapterTitle(adapter)}, vendor ${adapter.vendor}, device ${adapter.device}`,
    `Features: ${features.join(", ") || "none"}`,
    `Limits: ${Object.entries(limits).map((limit) => limit.join("=")).join(", ")}`,
  ]);
}

async function doctor({ json, ...options }: GpuOptions & { json?: boolean }): Promise<void> {
  using gpu = await Gpu.open(options);
  const facts = await factsOf(gpu, options.adapter);
  // Line by line, so that if the driver crashes, the output shows how far it came.
  const say = (text: string) => json || print(text);
  say(factsText(facts));
  const checks: (Outcome & { name: string })[] = [];
  for (const { name, run } of checksFor(gpu)) {
    const { status, detail } = await run();
    checks.push({ name, status, detail });
    say(plainText(`${status.padEnd(8)}${name.padEnd(14)}${detail}`));
  }
  const failed = checks.filter(({ status }) => status === "failed").map(({ name }) => name);
  say(failed.length > 0 ? `Failed: ${failed.join(", ")}. Please report this output.` : "No check failed.");
  if (json) print(JSON.stringify({ ...facts, checks }));
  if (failed.length > 0) Deno.exitCode = EXIT.gpu;
}

export const doctorCommand: Command = withGpuFlags(
  command("doctor", "Name the adapter, and check that its figures can be trusted")
    .option("--json", "Print the findings as one line of JSON"),
).action(doctor);
