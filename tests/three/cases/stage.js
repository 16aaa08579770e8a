// A small scene with a ground, a sun and a camera, and ways to judge its shadows.
import * as THREE from "three/webgpu";
import { SundialShadowNode } from "@sundial/sundial/three";
import { trace, UNJUDGED } from "./trace.js";

export const HARD = { sunAngle: 0, antialias: "off", mapSize: 256 };

export function check(holds, message) {
  if (!holds) throw new Error(message);
}

export const white = (options) => new THREE.MeshLambertMaterial(options);

export function solid(geometry, position = [0, 0, 0], material = white(), Kind = THREE.Mesh) {
  const mesh = Object.assign(new Kind(geometry, material), { castShadow: true, receiveShadow: true });
  mesh.position.set(...position);
  return mesh;
}

export const box = (position, size = [1, 1, 1], material = white()) =>
  solid(new THREE.BoxGeometry(...size), position, material);

export const sheet = (position, side, material = white({ side: THREE.DoubleSide })) =>
  solid(new THREE.PlaneGeometry(side, side).rotateX(-Math.PI / 2), position, material);

/** Whether the truth is the same at every pixel within `reach` of one. */
function isInterior(truth, i, width, reach) {
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) if (truth[i + y * width + x] !== truth[i]) return false;
  }
  return true;
}

export class Stage {
  scene = new THREE.Scene();
  camera = new THREE.PerspectiveCamera(45, 4 / 3, 0.1, 100);
  ground = Object.assign(sheet([0, 0, 0], 40, white()), { castShadow: false });
  /** What has been written to the console. */
  warnings = [];
  /** Draws one frame. */
  draw = () => this.renderer.render(this.scene, this.camera);
  #lastTruth;

  /** `host` has the renderer, and reads its canvas. */
  constructor(host, { settings = HARD, Sun = THREE.DirectionalLight } = {}) {
    Object.assign(this, { host, renderer: host.renderer });
    host.renderer.setPixelRatio(1);
    host.renderer.setSize(96, 72, false);
    this.sun = Object.assign(new Sun(0xffffff, Math.PI), { castShadow: true });
    this.sun.position.set(-4.1, 6, 1.7);
    this.node = this.sun.shadow.shadowNode = new SundialShadowNode(this.sun, settings);
    this.camera.position.set(0.7, 6.1, 6.3);
    this.camera.lookAt(0.5, 0, 0);
    this.scene.add(this.sun, this.ground);
    THREE.setConsoleFunction((type, message) => this.warnings.push(`${type}: ${message}`));
  }

  add(object) {
    this.scene.add(object);
    return object;
  }

  /** The next frame's green channel, from 0 to 1. */
  async picture() {
    await this.host.nextFrame();
    this.draw();
    return await this.host.read();
  }

  /** The share of its light that each pixel keeps in the next frame. It is NaN where there is none to keep. */
  async visibility() {
    const { shadow } = this.sun;
    const shadowed = await this.picture();
    const { intensity } = shadow;
    shadow.intensity = 0;
    const lit = await this.picture();
    shadow.intensity = intensity;
    return shadowed.map((value, i) => lit[i] > 0.05 ? value / lit[i] : NaN);
  }

  truth(options) {
    const { width, height } = this.renderer.domElement;
    const toSun = this.sun.position.clone().sub(this.sun.target?.position ?? new THREE.Vector3()).normalize();
    return trace({ scene: this.scene, camera: this.camera, toSun, width, height, ...options });
  }

  /**
   * Holds the next frame to the truth. Only a few pixels may differ, and those only on an edge. With `reach`, any may
   * that are within so many pixels of one, as suits a plain map. Unless it is to be the `same`, the truth must differ
   * from the last one, so that a shadow which ignored the change would fail.
   */
  async expect(what, { reach, same = false, dark = 0, truth: given, ...options } = {}) {
    const found = await this.visibility();
    const truth = given?.() ?? this.truth(options);
    const { width } = this.renderer.domElement;
    const count = (test) => truth.filter(test).length;
    const isWrong = (value, i) => value !== UNJUDGED && !(Math.abs(found[i] - (value || dark)) < 0.1);
    const inside = count((value, i) => isWrong(value, i) && isInterior(truth, i, width, reach ?? 1));
    const wrong = count(isWrong);
    // A coarse rasteriser can put a pixel or two of the ground just inside a box that stands on it.
    check(inside <= 2, `${what}: ${inside} pixels are wrong away from any edge`);
    check(reach || wrong <= 0.002 * truth.length, `${what}: ${wrong} pixels are wrong`);
    const last = this.#lastTruth ?? truth.map(() => 1);
    const changed = count((value, i) =>
      value + last[i] === 1 && value * last[i] === 0 && isInterior(truth, i, width, reach ?? 1)
    );
    check(same || changed >= 5, `${what}: only ${changed} pixels of the truth changed, so the test shows nothing`);
    this.#lastTruth = truth;
  }

  /** Checks that each warning so far matches one pattern, in order, and forgets them. */
  expectWarnings(...patterns) {
    const warnings = this.warnings.splice(0);
    const matches = warnings.length === patterns.length && patterns.every((pattern, i) => pattern.test(warnings[i]));
    check(matches, `The console says: ${warnings.join("\n") || "nothing"}`);
  }
}
