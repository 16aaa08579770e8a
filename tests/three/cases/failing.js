// The node fails gently, and leaves nothing behind.
import * as THREE from "three/webgpu";
import { SundialShadowNode } from "@sundial/sundial/three";
import { box, check, HARD, sheet, white } from "./stage.js";

function scenery(stage) {
  stage.add(box([-1, 1, 0], [2, 1, 2]));
  // Far outside the box that three.js gives a light by default.
  for (const object of [stage.camera, ...stage.scene.children.slice(1)]) object.position.x += 100;
}

/** Runs `work`, and gives the buffers and textures that were made meanwhile and have not been destroyed. */
async function leftOver(work) {
  const live = new Set();
  const wrap = (prototype, name, note) => {
    const real = prototype[name];
    prototype[name] = function (...given) {
      const result = real.apply(this, given);
      note(result, this);
      return result;
    };
    return () => prototype[name] = real;
  };
  const undo = [
    ...["createBuffer", "createTexture"].map((name) => wrap(GPUDevice.prototype, name, (made) => live.add(made))),
    ...[GPUBuffer, GPUTexture].map(({ prototype }) => wrap(prototype, "destroy", (_, gone) => live.delete(gone))),
  ];
  await work(live).finally(() => undo.forEach((restore) => restore()));
  return [...live];
}

export const FAILING = {
  "the WebGL 2 back end gets three.js's own shadow, fitted": Object.assign(async (stage) => {
    scenery(stage);
    await stage.expect("a box", { reach: 2 });
    stage.sun.position.set(3, 5, 1);
    await stage.expect("the sun moves", { reach: 2 });
    stage.expectWarnings(/Sundial: Using three.js's own shadow maps, since the renderer is on its WebGL 2 back end/);
  }, { renderer: { forceWebGL: true }, needsBrowser: true }),

  "so does a device that refuses our shaders": Object.assign(async (stage) => {
    scenery(stage);
    const { device } = stage.renderer.backend;
    device.createComputePipeline = (descriptor) => {
      const compute = { ...descriptor.compute, entryPoint: "missing" };
      return GPUDevice.prototype.createComputePipeline.call(device, { ...descriptor, compute });
    };
    await stage.picture();
    await stage.node.ready;
    await stage.expect("a box", { reach: 2 });
    stage.expectWarnings(/Sundial: Using three.js's own shadow maps, since the device refused ours/);
  }, { renderer: { ownDevice: "core" } }),

  "so does one in compatibility mode": Object.assign(async (stage) => {
    scenery(stage);
    await stage.expect("a box", { reach: 2 });
    stage.expectWarnings(/Sundial: Using three.js's own shadow maps, since the device has only WebGPU's compat/);
  }, { renderer: { ownDevice: "compatibility" }, needsBrowser: true }),

  async "it can be given to a light that has been drawn, and taken away again"(stage) {
    scenery(stage);
    const { sun } = stage;
    const shadowed = async () => (await stage.visibility()).filter((light) => light < 0.5).length;
    await stage.expect("ours");
    sun.shadow.shadowNode = new THREE.DirectionalLight().shadow.shadowNode;
    stage.node.dispose();
    check(await shadowed() === 0, "three.js's own box holds nothing, but there is a shadow");
    stage.node = sun.shadow.shadowNode = new SundialShadowNode(sun, HARD);
    await stage.expect("ours again", { same: true });
    sun.castShadow = false;
    check(await shadowed() === 0, "the light casts no more, but there is a shadow");
    sun.castShadow = true;
    await stage.expect("and again", { same: true });
  },

  async "a camera that has no projection for a frame does no harm"(stage) {
    scenery(stage);
    const { camera } = stage;
    stage.scene.traverse((object) => object.frustumCulled = false);
    for (const aspect of [NaN, Infinity, 4 / 3]) {
      Object.assign(camera, { aspect }).updateProjectionMatrix();
      await stage.picture();
    }
    await stage.expect("once it has one");
  },

  async "compileAsync"(stage) {
    scenery(stage);
    await stage.renderer.compileAsync(stage.scene, stage.camera);
    await stage.expect("the first frame");
  },

  async "disposing of it frees everything"(stage) {
    scenery(stage);
    for (const y of [0.2, 0.4]) stage.add(sheet([100, y, 0], 3, white({ transparent: true, opacity: 0.5 })));
    stage.sun.castShadow = false;
    await stage.picture();
    stage.sun.castShadow = true;
    const left = await leftOver(async (live) => {
      await stage.picture();
      check(live.size > 20, `only ${live.size} things were made`);
      stage.node.dispose();
    });
    // three.js keeps the uniform buffers of the scene's own materials.
    const ours = left.filter(({ label }) => !/^bindingBuffer/.test(label));
    check(ours.length === 0, `these are left: ${ours.map(({ label }) => label)}`);
  },

  "bad arguments are refused"(stage) {
    for (
      const [make, wanted] of [
        [
          () => new SundialShadowNode(new THREE.PointLight()),
          /needs a DirectionalLight or a SunLight, and was given PointLight/,
        ],
        [() => new SundialShadowNode(stage.sun, { sunAngel: 1 }), /"sunAngel" is not a setting.*sunAngle/],
      ]
    ) {
      let message;
      try {
        make();
      } catch (error) {
        message = error.message;
      }
      check(wanted.test(message), message);
    }
  },
};
