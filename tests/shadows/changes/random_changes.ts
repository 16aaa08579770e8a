// Seeded runs of every kind of change. It uses nothing of Deno's, so that Chromium can run it too.
import { mat4d } from "wgpu-matrix";
import { Random } from "../../../src/scene/random.ts";
import { PRESETS } from "../../../src/settings/presets.ts";
import { cube, cutOut, sphere } from "../../support/scenes.ts";
import { bentBy, column, sheet, TWO_SIDED, withMorphs } from "./meshes.ts";
import { TracedFrame } from "./traced_frame.ts";
import { World } from "./world.ts";

/** As a percentage of the scored pixels. */
const MOST_WRONG = 0.01;

/** Every preset but `exact`, and then some ways of keeping maps. */
const OTHERS = [
  ...Object.keys(PRESETS).filter((preset) => preset !== "exact").map((preset) => ({ preset })),
  { fit: "stable", cache: "still", shadowDistance: 30 },
  { fit: "stable", cache: "on", shadowDistance: 30, filter: "evsm" },
  { fit: "tight", cache: "on", filter: "pcss", sunAngle: 1, instancing: "off" },
];

const WAVE = (x, y, z) => [0.2 * Math.sin(5 * y), 0.3 * Math.sin(6 * x + 4 * z), 0];
const SWELL = (x, y, z) => [0.6 * x, 0.3 * y + x * x, 0.6 * z];
const COLUMN = column();
const SHAPES = [
  () => cube(TWO_SIDED),
  () => ({ ...sphere(8), normals: undefined, material: TWO_SIDED }),
  () => ({ ...cube(TWO_SIDED), casts: false }),
  (random) => ({ ...sheet(1), material: cutOut(random.pick([4, 8, 200]), (x, y) => (x * x + 3 * y) % 7 < 4) }),
  () => ({ ...COLUMN }),
  () => ({ ...COLUMN }),
  () => withMorphs(column(3, 6), WAVE, SWELL),
  () => withMorphs(sheet(6), WAVE, SWELL),
  () => withMorphs({ ...sheet(4), material: cutOut(4, (x, y) => (x + y) % 3 > 0) }, WAVE, SWELL),
];
/** It is cut into clusters, and takes several frames to build. */
const LARGE = sheet(66, (x, z) => 0.08 * Math.sin(14 * x) * Math.cos(11 * z));

const scaled = (mesh, factor) =>
  factor === 1 ? mesh : {
    ...mesh,
    positions: mesh.positions.map((value) => value * factor),
    morphs: mesh.morphs?.map(({ positions }) => ({ positions: positions.map((value) => value * factor) })),
  };

class Run {
  /** The world, each mesh and each skin's pose have scales of their own, from 10⁻⁴ to 10⁴. */
  constructor(gpu, random, other) {
    Object.assign(this, { gpu, random });
    const unit = this.unit = random.pick([1e-4, 1e4, this.anyScale(), this.anyScale()]);
    const shift = random.pick([0, 0, 1e4 * unit]);
    this.place = (point) => point.map((value) => value * unit + shift);
    const fit = random.pick(["samples", "samples", "tight", "stable"]);
    const lengths = {
      ...other.shadowDistance && { shadowDistance: other.shadowDistance * unit },
      ...other.preset === "fixed-distances" && { splits: [8 * unit, 16 * unit] },
    };
    this.settings = [
      { preset: "exact", fit, mapSize: random.pick([64, 256]), cascades: random.pick([1, 2, 4]) },
      { ...other, ...lengths, mapSize: 256 },
    ];
    const ground = { mesh: sheet(1), matrix: mat4d.uniformScale(mat4d.translation(this.place([0, 0, 0])), 40 * unit) };
    const startsEmpty = random.chance(0.3);
    const world = this.world = new World(gpu.device, startsEmpty ? [] : [ground], this.settings);
    this.ground = startsEmpty ? world.addInstance(world.addMesh(ground.mesh), ground.matrix) : world.instances[0];
    this.look();
    for (let i = 0; i < 4; i++) this.addMesh();
  }

  anyScale() {
    return 10 ** this.random.between(-4, 4);
  }

  look() {
    const { random, unit, place } = this;
    const eye = place([random.between(-5, 5), random.between(7, 11), 10]);
    const azimuth = random.angle();
    this.view = {
      camera: { eye, target: place([0, 0, 0]), fov: 45, near: 0.1 * unit, far: 60 * unit },
      sun: [Math.cos(azimuth), -random.between(0.4, 1.5), Math.sin(azimuth)],
    };
  }

  /** A place in view for a mesh that is about `size` across. */
  matrixFor({ size }) {
    const { random, unit } = this;
    const at = this.place([random.between(-5, 5), random.between(0.2, 2.5), random.between(-4, 4)]);
    const turned = mat4d.rotateX(mat4d.rotateY(mat4d.translation(at), random.angle()), random.between(-0.7, 0.7));
    const sides = [random.pick([1, 1, -1]), 1, 1].map((sign) => sign * random.between(0.8, 3) * unit / size);
    return mat4d.scale(turned, sides);
  }

  newShape(size) {
    return scaled(this.random.pick(SHAPES)(this.random), size);
  }

  someMesh(test = () => true) {
    return this.random.pick(this.world.meshes.filter((record) => record !== this.ground.of && test(record)));
  }

  someInstance() {
    return this.random.pick(this.world.instances.filter((record) => record !== this.ground));
  }

  addMesh(large = false) {
    const size = large ? 1 : this.random.pick([1, this.anyScale()]);
    const record = Object.assign(this.world.addMesh(large ? LARGE : this.newShape(size)), { size, restSize: size });
    this.world.addInstance(record, this.matrixFor(record));
    return record;
  }

  resize(record, size) {
    const before = record.size;
    record.size = size;
    for (const instance of this.world.instances.filter(({ of }) => of === record)) {
      this.world.move(instance, mat4d.uniformScale(instance.matrix, before / size));
    }
  }

  /** Each makes a change, and gives nothing if there was nothing to make it to. */
  CHANGES = {
    addMesh: () => this.addMesh(),
    addLargeMesh: () => !this.someMesh(({ mesh }) => mesh === LARGE) && this.addMesh(true),
    removeMesh: (record = this.someMesh()) => record && [this.world.removeMesh(record)],
    replaceMesh: (record = this.someMesh()) => {
      if (record) this.world.replaceMesh(record, this.newShape(record.restSize = record.size));
      return record;
    },
    addInstance: (record = this.someMesh()) => record && this.world.addInstance(record, this.matrixFor(record)),
    addManyInstances: (record = this.someMesh(({ mesh }) => mesh.indices.length < 100)) =>
      record &&
      Array.from(
        { length: 35 },
        () => this.world.addInstance(record, mat4d.uniformScale(this.matrixFor(record), 0.25)),
      ),
    removeInstance: (record = this.someInstance()) => record && [this.world.removeInstance(record)],
    setVisible: (
      record = this.random.pick([this.world.instances.find(({ visible }) => !visible), undefined]) ??
        this.someInstance(),
    ) => record && [this.world.setVisible(record, !record.visible)],
    move: (record = this.someInstance()) => record && [this.world.move(record, this.matrixFor(record.of))],
    nudge: (record = this.someInstance()) => record && [this.world.move(record, mat4d.rotateY(record.matrix, 0.3))],
    shrinkAway: (record = this.someInstance()) =>
      record && [this.world.move(record, mat4d.uniformScale(record.matrix, 1e-4))],
    setVertices: (
      record = this.someMesh(({ positions }) => positions && this.random.chance(0.7)) ?? this.someMesh(),
    ) => {
      const phase = this.random.angle(), apart = this.random.pick([0, 0.05]);
      // Vertices that were in one place may part.
      const offset = (value, i, all) =>
        record.restSize *
          (0.2 * Math.sin(4 * all[i - i % 3 + (i + 2) % 3] / record.restSize + phase) + apart * Math.sin(i)) + value;
      return record && [this.world.setVertices(record, record.mesh.positions.map(offset))];
    },
    morph: (record = this.someMesh(({ mesh }) => mesh.morphs)) =>
      record &&
      [this.world.pose(record, {
        weights: [this.random.between(-1, 1), this.random.pick([0, this.random.between(0, 1)])],
      })],
    pose: (record = this.someMesh(({ mesh }) => mesh.skin)) => {
      if (!record) return;
      const { random } = this;
      const size = random.pick([record.size, this.anyScale()]);
      const outer = mat4d.scaling([random.pick([1, 1, -1]) * size, size, size]);
      const unscaled = mat4d.uniformScaling(1 / record.restSize);
      const bent = bentBy([0, 1, 2].map(() => random.between(-0.9, 0.9)), outer);
      const joints = [0, 16, 32].flatMap((at) => [...mat4d.multiply(bent.slice(at, at + 16), unscaled)]);
      this.world.pose(record, { joints });
      return [this.resize(record, size)];
    },
    look: () => [this.look()],
  };

  /** Makes one change, and gives its name. */
  change() {
    const names = [...Object.keys(this.CHANGES), "pose", "pose", "morph", "setVertices", "addMesh"];
    while (true) {
      const name = this.random.pick(names);
      if (this.CHANGES[name]()) return name;
    }
  }

  /** What is wrong with the next frames, and how much of them is in shadow. */
  async check(mayBePlain) {
    const { world: { passes: [exact, other] }, world } = this;
    using frame = await TracedFrame.of(this.gpu, world.scene, this.view);
    const plain = mayBePlain && frame.wrongIn(await frame.maskOf(exact));
    if (mayBePlain) await frame.maskOf(other), await world.ready;
    const wrong = frame.wrongIn(await frame.maskOf(exact));
    using fresh = await world.afresh(this.settings[1]);
    const unlike = frame.wrongIn(await frame.maskOf(other), await frame.maskOf(fresh));
    return {
      shadow: frame.wrongIn(new Float32Array(frame.truth.scored.length).fill(1)),
      faults: [
        plain > 3 && `${plain}% wrong before it was built`,
        wrong > MOST_WRONG && `exact is ${wrong}% wrong with ${JSON.stringify(this.settings[0])}`,
        unlike > MOST_WRONG && `${JSON.stringify(this.settings[1])} is ${unlike}% unlike a new pass`,
      ].filter(Boolean),
    };
  }
}

/** Gives the faults that were found, how often each change was made, and the mean percentage of pixels in shadow. */
export async function randomChanges(gpu, seeds, steps) {
  const result = { faults: [], made: {}, shadow: 0 };
  for (const seed of seeds) {
    const run = new Run(gpu, new Random(seed), OTHERS[seed % OTHERS.length]);
    using world = run.world;
    for (let step = 0; step < steps; step++) {
      const stateOfLarge = () =>
        world.meshes.filter(({ mesh }) => mesh === LARGE).map(({ handles, positions }) => [handles, !positions]).join();
      const before = stateOfLarge();
      const names = Array.from({ length: run.random.pick([1, 1, 2]) }, () => run.change());
      // Only adding the large mesh, or first replacing its vertices, may take more than the next frame.
      const isBuilding = stateOfLarge() !== before;
      const { faults, shadow } = await run.check(isBuilding);
      result.faults.push(...faults.map((fault) => `seed ${seed}, step ${step}, ${names}: ${fault}`));
      result.shadow += shadow / steps / seeds.length;
      for (const name of names) result.made[name] = (result.made[name] ?? 0) + 1;
    }
  }
  return result;
}
