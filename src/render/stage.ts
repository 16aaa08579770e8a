import { checkCamera, checkSun, frustumOf } from "../cascades/frustum.ts";
import type { Vec3 } from "../cascades/vector.ts";
import { InputError } from "../errors.ts";
import { allFinite } from "../geometry/check.ts";
import { TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import type { Gpu } from "../gpu/device.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { readTexture } from "../gpu/readback.ts";
import { Resources } from "../gpu/resources.ts";
import { isAnimated, restOf } from "../scene/animation.ts";
import type { Scene } from "../scene/scene.ts";
import { Casters } from "../shadows/casters/casters.ts";
import { checkSize, type Size, type View } from "../views/views.ts";
import { packFrame } from "./frame_uniform.ts";
import { GeometryPass } from "./geometry_pass.ts";
import { KeptSurfaces } from "./kept_surfaces.ts";
import { isEmissive } from "./materials.ts";
import { Targets } from "./targets.ts";

/** An 8-bit sRGB image, top row first. */
export interface Picture {
  width: number;
  height: number;
  rgba: Uint8Array;
}

/** A scene on the GPU at one image size: all that the configurations drawn of it have in common. */
export class Stage implements Disposable {
  readonly casters: Casters;
  readonly targets: Targets;
  /** The camera's draw calls in the last frame. */
  cameraDraws = 0;
  /** Where the last frame was seen from. */
  eye: Vec3 = [0, 0, 0];
  readonly #resources: Resources;
  readonly #geometry: GeometryPass;
  readonly #kept: KeptSurfaces;
  /** The meshes that have an animation. */
  readonly #bending: number[];
  #keeps = false;
  #time?: number;

  constructor(readonly gpu: Gpu, readonly scene: Scene, readonly size: Size) {
    checkSize(size);
    const resources = this.#resources = new Resources(gpu.device);
    this.targets = new Targets(resources, size, scene.meshes.some(isEmissive));
    const geometry = { ...scene, meshes: scene.meshes.map(restOf) };
    const poseOf = (mesh: number) => scene.meshes[mesh].animation?.poseAt(0);
    this.#bending = [...scene.meshes.keys()].filter((mesh) => scene.meshes[mesh].animation);
    this.casters = resources.orDispose(() => resources.adopt(new Casters(gpu.device, geometry, { poseOf })));
    this.#geometry = resources.orDispose(() =>
      new GeometryPass(resources, this.casters, this.targets, isAnimated(scene))
    );
    this.#kept = new KeptSurfaces(resources, this.targets);
  }

  /** During `work`, a view's G-buffer is drawn only if no such work has drawn it before. Nothing may be timed in it. */
  async keepingSurfaces<T>(work: () => Promise<T>): Promise<T> {
    this.#keeps = true;
    try {
      return await work();
    } finally {
      this.#keeps = false;
    }
  }

  /** Encodes a frame's commands with `encode`, and submits them. It never waits for the GPU. */
  submit(encode: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.gpu.device.createCommandEncoder({ label: "frame" });
    this.casters.guard(() => encode(encoder));
    this.gpu.device.queue.submit([encoder.finish()]);
  }

  #moveTo(time: number): void {
    const { casters, scene: { motion, meshes } } = this;
    const { tlas } = casters;
    this.#time = undefined;
    if (motion) {
      const { instances } = motion;
      const transforms = motion.transformsAt(time);
      const shown = motion.shownAt?.(time);
      const known = instances.every((instance) => instance < tlas.instanceIds.count);
      if (!known || transforms.length !== instances.length * TRANSFORM_LENGTH || !allFinite(transforms)) {
        throw new InputError("Moving needs instances that exist, and twelve finite numbers for each.");
      }
      instances.forEach((instance, i) => {
        const isShown = !shown || shown[i] !== 0;
        if (isShown) tlas.move(instance, transforms, i * TRANSFORM_LENGTH);
        tlas.show(instance, isShown);
      });
    }
    for (const mesh of this.#bending) if (tlas.anyShown(mesh)) casters.pose(mesh, meshes[mesh].animation!.poseAt(time));
    this.#time = time;
  }

  /** Moves the scene to the view's time, and fills the G-buffer. */
  encodeSurfaces(encoder: GPUCommandEncoder, view: View, instancing = true, stamp?: Stamper): void {
    checkCamera(view.camera);
    checkSun(view.sun);
    const { tlas } = this.casters;
    const { size } = this;
    if (view.time !== this.#time) this.#moveTo(view.time);
    this.casters.update(encoder, stamp);
    const frustum = frustumOf(view.camera, size[0] / size[1]);
    this.gpu.device.queue.writeBuffer(this.targets.frame, 0, packFrame(frustum, view.sun, size, tlas));
    this.eye = frustum.eye;
    const draw = () => void (this.cameraDraws = this.#geometry.encode(encoder, frustum, instancing, stamp));
    if (this.#keeps) this.#kept.encode(encoder, view, draw);
    else draw();
  }

  /** Runs `encode`, and reads the image back. Throws if the GPU objected to anything. */
  capture(encode: (encoder: GPUCommandEncoder) => void): Promise<Picture> {
    return this.gpu.checked(async () => {
      this.submit(encode);
      return {
        width: this.size[0],
        height: this.size[1],
        rgba: await readTexture(this.gpu.device, this.targets.image),
      };
    });
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
