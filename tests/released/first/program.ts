// A program written against the first release. It uses every export of both entry points, and must never need a change.
import * as sundial from "@sundial/sundial";
import * as shadows from "@sundial/sundial/shadows";

const texture: shadows.Texture = {
  width: 1,
  height: 1,
  rgba: Uint8Array.of(255, 255, 255, 255),
  wrap: ["repeat", "clamp-to-edge"],
  nearest: true,
};
const material: shadows.Material = {
  color: [1, 1, 1, 1],
  texture,
  roughness: 0.5,
  doubleSided: true,
  alphaCutoff: 0.5,
  grid: false,
};
const mesh: shadows.Mesh = {
  name: "square",
  positions: Float32Array.of(-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
  normals: Float32Array.of(0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0),
  uvs: new Float32Array(8),
  colors: new Float32Array(16).fill(1),
  material,
};
const ROOF = [0.25, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.25, 0, 0, 0.5, 0, 1];
const placements: shadows.Placement[] = [{ mesh }, { mesh, matrix: ROOF }];
const sun: shadows.Vec3 = [-1, -1, 0];
const camera: shadows.Camera = { eye: [0, 3, 0], target: [0, 0, 0], ortho: 2, fov: 50, near: 0.1, far: 10 };
const preset: shadows.PresetName = "textbook";
const splits: shadows.SplitPoint[] = ["50%"];

const settings: shadows.Settings = {
  preset,
  cascades: 2,
  mapSize: 128,
  split: "manual",
  lambda: 0.5,
  thrift: 0,
  splits,
  shadowDistance: "auto",
  fade: 0.1,
  fit: "tight",
  select: "depth",
  blend: 0,
  filter: "hard",
  sunAngle: 0,
  bleedReduction: 0.2,
  biasMode: "auto",
  depthBias: 1,
  slopeBias: 1,
  normalBias: 0,
  casterFaces: "both",
  storage: "depth32",
  cull: "on",
  instancing: "on",
  cache: "on",
};

/** The main entry point gives the types of the other too. */
export type Shared = [
  sundial.Camera,
  sundial.CascadeStats,
  sundial.Geometry,
  sundial.Material,
  sundial.Mesh,
  sundial.Placement,
  sundial.PresetName,
  sundial.Settings,
  sundial.ShadowFrame,
  sundial.SplitPoint,
  sundial.Texture,
  sundial.Vec3,
];

/** Draws, measures and tunes a roof over a floor, seen from above at 16 pixels a unit. */
export async function useLibrary() {
  const notes: string[] = [];
  const load: sundial.LoadOptions = { ground: true, time: 1, gltfScene: undefined, warn: (note) => notes.push(note) };
  const yard: sundial.Scene = await sundial.loadScene("yard", load);
  const scene: sundial.Scene = { name: "roof", ...sundial.placeMeshes(placements) };
  const options: sundial.DrawOptions = { ...camera, sun, time: 0, size: [32, 32], settings };
  const frame: sundial.Rendering = await sundial.render(scene, options);
  const truth = await sundial.render(scene, { ...options, reference: true });
  const measured: sundial.Measurement = await sundial.measure(scene, options);
  const budget: sundial.Budget = { budgetMs: 60_000, budgetMb: 1, maxWrong: 50 };
  const tuning: sundial.Tuning = await sundial.tune(scene, { ...options, ...budget, trials: 1 });
  const { frameMs, spreadMs, encodeMs, samples, wrong, falseShadow, falseLight, meanError, flicker } = measured;
  const { winner, textbook, trials, candidates, runnersUp } = tuning;
  const figures: number[] = [
    ...[frameMs, spreadMs, encodeMs, ...samples, wrong, falseShadow, falseLight, meanError, flicker],
    ...[measured.shadowBytes, measured.triangles, measured.traced ?? 0, measured.passMs?.geometry ?? 0],
    ...measured.cascades.flatMap((c) => [c.near, c.far, c.draws, c.triangles, c.pixelsPerTexel ?? 0]),
    ...[winner, textbook, tuning.check ?? winner, ...runnersUp].flatMap((t) => [t.frameMs, t.shadowBytes, t.wrong]),
    ...[winner.flicker, trials, candidates],
  ];
  return {
    cameras: yard.cameras?.map(({ name }) => name),
    frame: { width: frame.width, height: frame.height, bytes: frame.rgba.length },
    masks: [frame.mask, truth.mask],
    png: await sundial.encodePng(frame),
    figures,
    adapter: [measured.adapter.name, measured.adapter.software, measured.adapter.timestamps] as const,
    settings: [measured.settings, winner.settings],
    withinBudget: tuning.withinBudget,
    errors: [new sundial.InputError("input"), new sundial.GpuError("GPU")],
    samePass: sundial.ShadowPass === shadows.ShadowPass && sundial.InputError === shadows.InputError,
  };
}

/** Draws the same scene's maps on the caller's device, and calls `sunVisibility` from a shader of its own. */
export async function useShadowPass(device: GPUDevice) {
  const geometry: shadows.Geometry = shadows.placeMeshes(placements);
  using pass = new shadows.ShadowPass(device, geometry, settings);
  const frame: shadows.ShadowFrame = { camera, sun, size: [32, 32], viewDepth: undefined };
  const code = pass.wgsl(0) + `@group(1) @binding(0) var<storage, read_write> light: vec2f;
    @compute @workgroup_size(1) fn main() {
      let up = vec3f(0.0, 1.0, 0.0);
      light = vec2f(sunVisibility(vec3f(-0.5, -3.0, 0.0), up), sunVisibility(vec3f(0.5, -3.0, 0.0), up));
    }`;
  const own = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: "storage" } }],
  });
  const buffer = device.createBuffer({ size: 8, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  const encoder = device.createCommandEncoder();
  pass.move(1, ROOF);
  pass.encode(encoder, frame);
  const compute = encoder.beginComputePass();
  compute.setPipeline(device.createComputePipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: [pass.bindGroupLayout, own] }),
    compute: { module: device.createShaderModule({ code }) },
  }));
  compute.setBindGroup(0, pass.bindGroup);
  compute.setBindGroup(1, device.createBindGroup({ layout: own, entries: [{ binding: 0, resource: { buffer } }] }));
  compute.dispatchWorkgroups(1);
  compute.end();
  device.queue.submit([encoder.finish()]);
  const stats: shadows.CascadeStats[] = await pass.readStats();
  const cascades = stats.map(({ near, far, redrawn, draws, triangles }) => ({ near, far, redrawn, draws, triangles }));
  return { buffer, cascades, bytes: pass.bytes, mapSize: pass.settings.mapSize };
}
