// A Babylon.js scene under a CascadedShadowGenerator.
import * as B from "@babylonjs/core";
import type { Camera } from "../../../src/cascades/frustum.ts";
import { AMBIENT, type Rig, type Setup, SKY } from "../peer.ts";
import { drawFrame, hostOf } from "./engine.ts";
import { materialsOf } from "./materials.ts";
import { addBatch, type Instancing } from "./meshes.ts";

export type BabylonChoice = {
  autoCalcDepthBounds: boolean;
  lambda: number;
  shadowDistance: number;
  casterFaces: "front" | "back";
  /** Pushes casters away from the sun, in depths that run from 0 to 1. */
  bias: number;
  /** Shrinks casters, in world units. */
  normalBias: number;
  filter: keyof typeof QUALITIES;
  blend: number;
  depthClamp: boolean;
  instancing: Instancing;
};

const QUALITIES = {
  pcf1: B.ShadowGenerator.QUALITY_LOW,
  pcf3: B.ShadowGenerator.QUALITY_MEDIUM,
  pcf5: B.ShadowGenerator.QUALITY_HIGH,
};

function cameraOf(
  scene: B.Scene,
  { cameras: [{ fov, ortho, near, far }], size }: Pick<Setup, "cameras" | "size">,
): B.TargetCamera {
  const camera = new B.TargetCamera("camera", B.Vector3.Zero(), scene);
  [camera.fov, camera.minZ, camera.maxZ] = [fov * Math.PI / 180, near, far];
  if (ortho !== undefined) {
    const y = ortho / 2, x = y * size[0] / size[1];
    camera.mode = B.Camera.ORTHOGRAPHIC_CAMERA;
    [camera.orthoLeft, camera.orthoRight, camera.orthoTop, camera.orthoBottom] = [-x, x, y, -y];
  }
  return camera;
}

function aim(camera: B.TargetCamera, { eye, target, up }: Camera): void {
  camera.position.set(...eye);
  camera.upVector.set(...up!);
  camera.setTarget(new B.Vector3(...target));
}

/** The depth bounds reach the CPU this many frames after they are drawn, or fewer. */
const SETTLE_FRAMES = 4;

export async function openRig(setup: Setup, first: BabylonChoice, mask: boolean): Promise<Rig<BabylonChoice>> {
  const { engine, canvas } = await hostOf(setup);
  const scene = new B.Scene(engine);
  scene.useRightHandedSystem = true;
  scene.clearColor = mask ? new B.Color4(1, 1, 1, 1) : new B.Color4(...SKY, 1);
  scene.ambientColor = new B.Color3(AMBIENT, AMBIENT, AMBIENT);
  const camera = cameraOf(scene, setup);
  const light = new B.DirectionalLight("sun", new B.Vector3(...setup.sun), scene);
  light.specular = B.Color3.Black();

  const shadows = new B.CascadedShadowGenerator(setup.mapSize, light);
  shadows.numCascades = setup.cascades;
  shadows.usePercentageCloserFiltering = true;
  const map = shadows.getShadowMap()!;
  const materialOf = materialsOf(scene, mask ? setup.sun : undefined);
  map.renderList = setup.batches.flatMap((batch) => addBatch(batch, materialOf(batch.mesh), first.instancing));
  shadows.freezeShadowCastersBoundingInfo = true;
  shadows.autoCalcDepthBounds = first.autoCalcDepthBounds;

  let cascades = 0;
  map.onAfterRenderObservable.add(() => cascades++);

  async function adjust(choice: BabylonChoice): Promise<void> {
    shadows.lambda = choice.lambda;
    shadows.shadowMaxZ = choice.shadowDistance;
    shadows.forceBackFacesOnly = choice.casterFaces === "back";
    shadows.bias = choice.bias;
    shadows.normalBias = choice.normalBias;
    shadows.filteringQuality = QUALITIES[choice.filter];
    shadows.cascadeBlendPercentage = choice.blend;
    shadows.depthClamp = choice.depthClamp;
    // Shaders compile in the background, and a mesh whose shader is not ready is left out of the frame. Readiness is
    // remembered for the length of a frame, so a new one has to begin.
    scene.incrementRenderId();
    await scene.whenReadyAsync(true);
  }
  await adjust(first);

  return {
    canvas,
    settleFrames: first.autoCalcDepthBounds ? SETTLE_FRAMES : 1,
    adjust,
    draw(view) {
      aim(camera, view);
      cascades = 0;
      drawFrame(scene);
      return cascades;
    },
    async [Symbol.asyncDispose]() {
      // A read of the depth bounds may still be under way.
      await setup.gpu.device.queue.onSubmittedWorkDone();
      scene.dispose();
    },
  };
}
