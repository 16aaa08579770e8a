// An embedder that rebuilds each point from a rasterised depth, as deferred renderers do.
import assert from "node:assert/strict";
import { placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { bindGroup, groupLayout } from "../../src/gpu/bindings.ts";
import { readTexture } from "../../src/gpu/readback.ts";
import { Resources } from "../../src/gpu/resources.ts";
import { gpu, snapStep } from "../support/gpu.ts";

const SIDE = 64;
/** The camera is at the origin, and looks along -z with a lens of 90°. */
const CAMERA = { eye: [0, 0, 0], target: [0, 0, -1], fov: 90, near: 0.1, far: 100 };

const SHADER = `
  @group(0) @binding(0) var surfaces: texture_2d<f32>;
  struct Corner { @builtin(position) clip: vec4f, @location(0) position: vec3f }
  @vertex fn vertexMain(@location(0) p: vec3f) -> Corner { return Corner(vec4f(p.xy, 0.1, -p.z), p); }
  @fragment fn surface(corner: Corner) -> @location(0) vec4f {
    let across = normalize(cross(dpdy(corner.position), dpdx(corner.position)));
    return vec4f(faceForward(across, corner.position, across), -corner.position.z);
  }
  @fragment fn light(corner: Corner) -> @location(0) vec4f {
    let seen = textureLoad(surfaces, vec2u(corner.clip.xy), 0);
    let across = corner.clip.xy / ${SIDE / 2}.0 - 1.0;
    return vec4f(vec3f(sunVisibility(vec3f(across.x, -across.y, -1.0) * seen.w, seen.xyz)), 1.0);
  }`;

/** The light on each pixel that `mesh` covers. */
async function drawDeferred(mesh, sun, settings) {
  const { device } = gpu;
  using resources = new Resources(device);
  using shadows = new ShadowPass(device, placeMeshes([{ mesh }]), settings);
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
  const [surfaces, image] = ["rgba32float", "rgba8unorm"].map((format) =>
    resources.texture({ label: format, size: [SIDE, SIDE], format, usage })
  );
  const vertices = resources.buffer("vertices", mesh.positions.byteLength, GPUBufferUsage.VERTEX);
  device.queue.writeBuffer(vertices, 0, mesh.positions);
  const module = device.createShaderModule({ code: shadows.wgsl(1) + SHADER });
  const buffers = [{ arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: "float32x3" }] }];
  const encoder = device.createCommandEncoder();
  const draw = (entryPoint, target, bindGroupLayouts, groups) => {
    const colorAttachments = [{ view: target.createView(), loadOp: "clear", storeOp: "store" }];
    const pass = encoder.beginRenderPass({ colorAttachments });
    pass.setPipeline(device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts }),
      vertex: { module, buffers },
      fragment: { module, entryPoint, targets: [{ format: target.format }] },
    }));
    groups.forEach((group, i) => pass.setBindGroup(i, group));
    pass.setVertexBuffer(0, vertices);
    pass.draw(mesh.indices.length);
    pass.end();
  };
  const layout = groupLayout(device, ["floats"]);
  const group = bindGroup(device, "surfaces", layout, [surfaces.createView()]);
  draw("surface", surfaces, [], []);
  shadows.encode(encoder, { camera: CAMERA, sun, size: [SIDE, SIDE] });
  draw("light", image, [layout, shadows.bindGroupLayout], [group, shadows.bindGroup]);
  device.queue.submit([encoder.finish()]);
  const rgba = await readTexture(device, image);
  return rgba.filter((_, i) => i % 4 === 0 && rgba[i + 3] === 255);
}

Deno.test("the measured snapping step is a power of two between Vulkan's least precision and Direct3D's", async () => {
  assert.ok([16, 32, 64, 128, 256].includes(1 / await snapStep()));
});

Deno.test("a slope whose points are rebuilt from depth does not shade itself, however its corners snap", async () => {
  // Separate triangles on the plane z = -5 - 0.6 x - 0.7 y, whose corners fall anywhere within their pixels.
  const positions = Float32Array.from(
    Array.from({ length: 25 }, (_, i) => [i % 5 * 0.913 - 2.3, Math.floor(i / 5) * 0.877 - 2.1])
      .flatMap(([x, y]) => [[x, y], [x + 0.83, y + 0.03], [x + 0.05, y + 0.79]])
      .flatMap(([x, y]) => [x, y, -5 - 0.6 * x - 0.7 * y]),
  );
  const mesh = { positions, indices: new Uint32Array(75).map((_, i) => i) };
  // With a coarse map every pixel takes a ray; with a fine one a texel's bias is far less than a pixel.
  for (const [filter, mapSize] of [["exact", 16], ["exact", 2048], ["hard", 2048]]) {
    for (const sun of [[-0.2, -0.5, -1], [0.9, -0.4, -0.5]]) {
      const settings = { filter, mapSize, fit: "tight", cascades: 1 };
      const light = await gpu.checked(() => drawDeferred(mesh, sun, settings));
      assert.ok(light.length > 200);
      assert.equal(light.filter((value) => value < 255).length, 0, `${filter} ${mapSize}, sun ${sun}`);
    }
  }
});

Deno.test("under the exact filter, ground that reaches behind the eye does not shade itself, and a plate does", async () => {
  const quad = (corners, lift) =>
    [0, 1, 2, 0, 2, 3].map((i) => corners[i]).flatMap(([x, z]) => [x, lift - 1.7 + 0.03 * x + 0.011 * z, z]);
  const meshOf = (positions) => ({
    positions: Float32Array.from(positions),
    indices: new Uint32Array(positions.length / 3).map((_, i) => i),
  });
  const settings = { filter: "exact", fit: "tight", mapSize: 2048 };
  const darkIn = async (positions) =>
    (await gpu.checked(() => drawDeferred(meshOf(positions), [0.6, -0.7, 0.2], settings))).filter((light) =>
      light < 255
    ).length;
  for (const side of [23, 40, 61, 90]) {
    const ground = quad([[-1.01, 1], [1, 0.97], [0.93, -1], [-1, -0.9]].map((at) => at.map((c) => c * side)), 0);
    assert.equal(await darkIn(ground), 0, `side ${side}`);
    assert.ok(await darkIn([...ground, ...quad([[-1, -2], [0, -2], [0, -3], [-1, -3]], 0.4)]) > 10, `side ${side}`);
  }
});
