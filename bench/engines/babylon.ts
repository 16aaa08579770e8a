// Babylon.js itself, on Deno's WebGPU.
import * as B from "@babylonjs/core";
import type { Vec3 } from "../../src/cascades/vector.ts";
import { drawFrame, hostOf } from "../peers/babylon/engine.ts";
import { materialsOf } from "../peers/babylon/materials.ts";
import { addBatch } from "../peers/babylon/meshes.ts";
import { aim, cameraOf, SETTLE_FRAMES } from "../peers/babylon/rig.ts";
import { type RealEngine, runModule, type Subject } from "./real.ts";

/** The subject mirrored in z, as Babylon.js's own loader would put it into a scene, which is left-handed by default. */
function leftHanded({ batches, sun, cameras, ...rest }: Subject): Subject {
  const flip = ([x, y, z]: Vec3): Vec3 => [x, y, -z];
  const flipAll = (vectors: Float32Array) => vectors.map((value, i) => i % 3 === 2 ? -value : value);
  return {
    ...rest,
    sun: flip(sun),
    cameras: cameras.map((view) => ({ ...view, eye: flip(view.eye), target: flip(view.target), up: flip(view.up!) })),
    batches: batches.map(({ mesh, matrices }) => ({
      mesh: { ...mesh, positions: flipAll(mesh.positions), normals: mesh.normals && flipAll(mesh.normals) },
      matrices: matrices.map((matrix) => matrix.map((value, i) => (i % 4 === 2) === (i >> 2 === 2) ? value : -value)),
    })),
  };
}

export async function openBabylon(given: Subject): Promise<RealEngine> {
  const subject = leftHanded(given);
  const { gpu, batches, sun, cameras: [view] } = subject;
  const { engine, canvas } = await hostOf(subject);
  return {
    mask: ([{ code }]) =>
      gpu.checked(async () => {
        const scene = new B.Scene(engine);
        scene.clearColor = new B.Color4(1, 1, 1, 1);
        aim(cameraOf(scene, subject), view);
        const light = new B.DirectionalLight("sun", new B.Vector3(...sun), scene);
        const materialOf = materialsOf(scene, sun);
        const shadows = (await runModule(`${code}\nexport { shadows };`, { light }))
          .shadows as B.CascadedShadowGenerator;
        for (const batch of batches) {
          for (const mesh of addBatch(batch, materialOf(batch.mesh), "thin")) shadows.addShadowCaster(mesh);
        }
        await scene.whenReadyAsync(true);
        for (let frame = 0; frame <= (shadows.autoCalcDepthBounds ? SETTLE_FRAMES : 0); frame++) {
          drawFrame(scene);
          await gpu.device.queue.onSubmittedWorkDone();
        }
        const mask = await canvas.readGrey();
        scene.dispose();
        return mask;
      }),
    [Symbol.asyncDispose]: () => Promise.resolve(),
  };
}
