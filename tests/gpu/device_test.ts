import assert from "node:assert/strict";
import { CapacityError, GpuError } from "../../src/errors.ts";
import { bindGroup, groupLayout } from "../../src/gpu/bindings.ts";
import { Gpu } from "../../src/gpu/device.ts";
import { readBuffer } from "../../src/gpu/readback.ts";
import { Resources } from "../../src/gpu/resources.ts";
import { computePipeline } from "../../src/gpu/pipelines.ts";
import { SHADERS } from "../../src/gpu/shaders.ts";
import { Struct } from "../../src/gpu/struct.ts";
import { Table, TableData } from "../../src/gpu/table.ts";
import { gpu } from "../support/gpu.ts";

/** Runs `body` once with `input` bound, and returns the floats that it writes to `out`. */
async function evaluate(resources, kind, input, declarations, values) {
  const { device } = gpu;
  const layout = groupLayout(device, [kind, "write"]);
  const out = resources.buffer("out", 4 * values.length, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC);
  const code = `${declarations} @group(0) @binding(1) var<storage, read_write> out: array<f32>;
    @compute @workgroup_size(1) fn main() { ${values.map((value, i) => `out[${i}] = f32(${value});`).join("")} }`;
  return await gpu.checked(async () => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(computePipeline(device, { label: "test", code, groups: [layout] }, "main"));
    pass.setBindGroup(0, bindGroup(device, "test", layout, [input, out]));
    pass.dispatchWorkgroups(1);
    pass.end();
    device.queue.submit([encoder.finish()]);
    return [...new Float32Array(await readBuffer(device, out, 4 * values.length))];
  });
}

Deno.test("a struct is packed the way the shader compiler lays it out", async () => {
  const inner = "a: vec3f, b: f32,";
  const outer = `first: f32, turn: mat3x3f, // a comment: f32
    count: u32, pair: vec2f, point: vec3f, list: array<Inner, 2>, last: vec2u,`;
  const source = `struct Inner { ${inner} } struct Outer { ${outer} }`;
  const struct = new Struct("Outer", outer, { struct: () => new Struct("Inner", inner) });
  using resources = new Resources(gpu.device);
  const values = { first: 1, turn: [2, 3, 4, 5, 6, 7, 8, 9, 10], count: 11, pair: [12, 13], point: [14, 15, 16] };
  const data = struct.pack({ ...values, list: [17, 18, 19, 20, 21, 22, 23, 24], last: [25, 26] });
  const fields = ["first", "turn[1].x", "turn[2].z", "count", "pair.y", "point.x", "list[1].b", "last.y"];
  const declarations = `${source} @group(0) @binding(0) var<uniform> s: Outer;`;
  const read = await evaluate(
    resources,
    "uniform",
    resources.uniform("in", data),
    declarations,
    fields.map((field) => `s.${field}`),
  );
  assert.deepEqual(read, [1, 5, 10, 11, 13, 14, 24, 26]);
});

Deno.test("a table holds what is written across the ends of its rows", async () => {
  using resources = new Resources(gpu.device);
  const table = new Table(resources, "test", 40_000);
  const data = new TableData(30_000);
  const indices = [5000, 8191, 8192, 24576, 34999];
  data.words.set(data.words.map((_, i) => i >> 2));
  table.write(5000, data);
  const declarations = `${SHADERS.link("gpu/tables/sampled")} @group(0) @binding(0) var t: texture_2d<u32>;`;
  const read = await evaluate(resources, "uints", table.view, declarations, indices.map((i) => `entryOf(t, ${i}u).w`));
  assert.deepEqual(read, indices.map((i) => i - 5000));
});

Deno.test("a buffer over the adapter's limit is refused before it is made", () => {
  using resources = new Resources(gpu.device);
  assert.throws(() => resources.buffer("matrices", 129 * 2 ** 20, GPUBufferUsage.STORAGE), CapacityError);
});

Deno.test("an invalid command throws inside checked work, and fails the next checked work if it was outside", async () => {
  using own = await Gpu.open();
  const invalid = () => own.device.createTexture({ size: [0, 0], format: "r8unorm", usage: GPUTextureUsage.COPY_DST });
  await assert.rejects(own.checked(invalid), GpuError);
  assert.equal(await own.checked(() => 7), 7);
  invalid();
  await assert.rejects(own.checked(() => own.device.queue.onSubmittedWorkDone()), GpuError);
});

Deno.test("work on a lost device fails", async () => {
  const own = await Gpu.open();
  own.device.destroy();
  await own.device.lost;
  await assert.rejects(own.checked(() => {}), /lost/);
});

Deno.test("a pipeline with a fourth uniform buffer, which can crash Mesa, is refused", () => {
  const pair = groupLayout(gpu.device, ["uniform", "uniform"]);
  const program = { label: "test", code: "@compute @workgroup_size(1) fn main() {}", groups: [pair, pair] };
  assert.throws(() => computePipeline(gpu.device, program, "main"), /more than 3 uniform/);
});
