import assert from "node:assert/strict";
import { GpuError } from "../../../src/errors.ts";
import { Gpu } from "../../../src/gpu/device.ts";
import { BLOCKS_VIEW, blocksScene, blocksTruth, wrongAgainst } from "../../../src/study/doctor/blocks.ts";
import { checksFor } from "../../../src/study/doctor/checks.ts";
import { Study } from "../../../src/study/study.ts";
import { workspace } from "../../support/cli.ts";
import { gpu } from "../../support/gpu.ts";
import { courtyard, viewFrom } from "../../support/scenes.ts";
import { traceOnCpu } from "../../support/tracer.ts";

Deno.test("the doctor's trace of solids agrees with a trace of the scene's triangles, and has light and shadow", () => {
  const truth = blocksTruth([96, 54], 0.01);
  assert.equal(wrongAgainst(truth, traceOnCpu(blocksScene(), BLOCKS_VIEW, [96, 54]).visibility), 0);
  for (const level of [0, 255]) assert.ok(wrongAgainst(truth, new Uint8Array(truth.length).fill(level)) > 5);
});

Deno.test("doctor names the adapter, and finds the truth and every filter sound", async () => {
  using here = workspace();
  const { code, stdout, stderr } = await here.run("doctor --no-optional-features");
  assert.deepEqual([code, stderr], [0, ""], stdout);
  assert.ok(stdout.includes(gpu.adapter.name));
  assert.match(stdout, /Features: [^]*maxTextureDimension2D=\d+[^]*ok +truth[^]*ok +long rays[^]*skipped clock/);
  assert.equal(stdout.match(/^ok +filter/gm).length, 8);
});

Deno.test("on a driver that drops its compute work, the truth fails its check, and nothing is scored", async () => {
  using broken = await Gpu.open();
  const { dispatchWorkgroups, dispatchWorkgroupsIndirect } = GPUComputePassEncoder.prototype;
  Object.assign(GPUComputePassEncoder.prototype, { dispatchWorkgroups() {}, dispatchWorkgroupsIndirect() {} });
  try {
    assert.equal((await checksFor(broken)[0].run()).status, "failed");
    using study = await Study.open(broken, courtyard(), [16, 16]);
    await assert.rejects(
      study.truth(() => viewFrom(), {}),
      (error) => error instanceof GpuError && /cannot be trusted.*doctor/.test(error.message),
    );
  } finally {
    Object.assign(GPUComputePassEncoder.prototype, { dispatchWorkgroups, dispatchWorkgroupsIndirect });
  }
});
