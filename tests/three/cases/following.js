// The node follows a scene by three.js's rules.
import * as THREE from "three/webgpu";
import { SunLight } from "three/addons/lights/SunLight.js";
import { SunLightNode } from "three/addons/lights/SunLightNode.js";
import { box, check, sheet, solid, white } from "./stage.js";

const at = (x, y, z) => new THREE.Matrix4().makeTranslation(x, y, z);

/** An upright bar that bends at its middle. */
export function figure(position) {
  const geometry = new THREE.BoxGeometry(0.7, 3, 0.7, 1, 4, 1).translate(0, 1.5, 0);
  const shares = Array.from(
    { length: geometry.attributes.position.count },
    (_, i) => THREE.MathUtils.smoothstep(geometry.attributes.position.getY(i), 0.7, 2.3),
  );
  const weights = shares.map((share) => Math.round(255 * share)).flatMap((w) => [255 - w, w, 0, 0]);
  geometry.setAttribute("skinIndex", new THREE.Uint16BufferAttribute(shares.flatMap(() => [0, 1, 0, 0]), 4));
  geometry.setAttribute("skinWeight", new THREE.Uint8BufferAttribute(weights, 4, true));
  const [hip, waist] = [new THREE.Bone(), new THREE.Bone()];
  waist.position.y = 1.5;
  const mesh = solid(geometry, [0.3, 0, 0.2], white({ flatShading: true }), THREE.SkinnedMesh).add(hip.add(waist));
  mesh.updateMatrixWorld();
  mesh.bind(new THREE.Skeleton([hip, waist]));
  mesh.position.set(...position);
  return Object.assign(mesh, { frustumCulled: false, waist });
}

function morphing(relative) {
  const geometry = new THREE.BoxGeometry();
  const { position } = geometry.attributes;
  const wide = position.array.map((value, i) => value * ([2.5, 1, 2][i % 3] - Number(relative)));
  geometry.morphAttributes.position = [new THREE.BufferAttribute(wide, 3)];
  return Object.assign(geometry, { morphTargetsRelative: relative });
}

export const FOLLOWING = {
  async "castShadow, receiveShadow and visible"(stage) {
    const group = stage.add(new THREE.Group());
    const [one, other] = [box([-1, 1, 0]), box([1, 1.5, 1])];
    group.add(one, other);
    await stage.expect("two boxes");
    one.castShadow = false;
    await stage.expect("one casts no more");
    group.visible = false;
    await stage.expect("their group is hidden");
    group.visible = true;
    await stage.expect("and shown");
    other.material.visible = false;
    await stage.expect("a material is hidden");
    one.castShadow = true;
    await stage.expect("the first casts again");
    stage.ground.receiveShadow = false;
    await stage.expect("the ground receives no more");
  },

  async "layers"(stage) {
    const parent = stage.add(box([-1, 1, 0]));
    parent.add(box([2, 0.5, 1]));
    await stage.expect("both are on the camera's layer");
    parent.layers.set(2);
    await stage.expect("a parent on another layer does not hide its child");
    stage.sun.shadow.camera.layers.set(2);
    await stage.expect("the shadow's camera has layers of its own", { layers: stage.sun.shadow.camera.layers });
  },

  async "objects are added, moved and removed, and so is the sun"(stage) {
    await stage.expect("nothing casts", { same: true });
    const one = stage.add(box([-1, 1, 0]));
    await stage.expect("added");
    one.position.x = 1;
    one.rotation.set(0.4, 0.3, 0.2);
    one.scale.set(-1.5, 1, 1);
    await stage.expect("moved and mirrored");
    const twin = stage.add(solid(one.geometry, [-2, 1, 1]));
    await stage.expect("a second use of its geometry");
    stage.sun.target.position.set(-6, 0, 3);
    stage.add(stage.sun.target);
    await stage.expect("the sun's target moves");
    one.removeFromParent();
    await stage.expect("removed");
    twin.scale.setScalar(0);
    await stage.expect("shrunk to nothing");
    stage.add(one);
    await stage.expect("added again");
  },

  async "a flat caster shades a ground that does not cast, and a thick ground does not shade itself"(stage) {
    stage.add(sheet([0, 1, 0], 2));
    await stage.expect("a sheet");
    stage.ground.removeFromParent();
    stage.add(box([0, -0.5, 0], [2000, 1, 2000])).rotation.z = 0.05;
    await stage.expect("a wide slab", { same: true });
  },

  async "attributes, groups and draw ranges are edited"(stage) {
    const roof = stage.add(solid(new THREE.PlaneGeometry(3, 3, 2, 2).rotateX(-Math.PI / 2), [0, 1.5, 0]));
    const { geometry, geometry: { index, attributes: { position } } } = roof;
    await stage.expect("whole");
    for (const x of [-2.6, -0.6]) {
      for (const vertex of [0, 3, 6]) position.setX(vertex, x);
      position.needsUpdate = true;
      await stage.expect("vertices move");
    }
    geometry.setDrawRange(0, 12);
    await stage.expect("a draw range");
    index.array.set(index.array.slice(12, 24));
    index.needsUpdate = true;
    await stage.expect("other indices");
    const interleaved = new THREE.BoxGeometry(2, 0.2, 3).toNonIndexed();
    const packed = Int16Array.from(
      { length: 4 * 36 },
      (_, i) => i % 4 === 3 ? 0 : 20000 * interleaved.attributes.position.getComponent(i >> 2, i % 4),
    );
    const buffer = new THREE.InterleavedBuffer(packed, 4);
    interleaved.setAttribute("position", new THREE.InterleavedBufferAttribute(buffer, 3, 0, true));
    roof.geometry = interleaved;
    await stage.expect("another geometry, interleaved and normalised");
    roof.material = Array.from({ length: 6 }, (_, side) => white({ visible: side !== 2 && side !== 3 }));
    await stage.expect("groups whose materials are hidden");
    interleaved.groups[2].materialIndex = 0;
    await stage.expect("a group takes another material");
  },

  async "InstancedMesh"(stage) {
    const copies = stage.add(new THREE.InstancedMesh(new THREE.BoxGeometry(), white(), 3));
    Object.assign(copies, { castShadow: true, receiveShadow: true, frustumCulled: false });
    [at(-2, 1, 0), at(0, 1, 1), at(1, 1, -2)].forEach((matrix, i) => copies.setMatrixAt(i, matrix));
    await stage.expect("three");
    copies.count = 2;
    await stage.expect("two");
    copies.setMatrixAt(0, at(2, 0.8, 0).multiply(new THREE.Matrix4().makeRotationX(0.5)));
    copies.instanceMatrix.needsUpdate = true;
    await stage.expect("one moves");
    copies.position.x = -2;
    await stage.expect("all move");
    copies.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
    copies.setMatrixAt(1, at(3, 1, 2));
    await stage.expect("dynamic usage needs no needsUpdate");
  },

  async "BatchedMesh"(stage) {
    const batch = stage.add(new THREE.BatchedMesh(4, 200, 300, white({ flatShading: true })));
    Object.assign(batch, { castShadow: true, receiveShadow: true, frustumCulled: false });
    const place = (geometry, ...position) => {
      const id = batch.addInstance(geometry);
      batch.setMatrixAt(id, at(...position));
      return id;
    };
    const cube = batch.addGeometry(new THREE.BoxGeometry());
    const [first, second] = [place(cube, -2, 1, 0), place(cube, 0, 1, 2)];
    await stage.expect("two cubes");
    const plank = batch.addGeometry(new THREE.BoxGeometry(3, 0.1, 1));
    place(plank, 0, 1, -2);
    await stage.expect("another geometry");
    batch.setVisibleAt(first, false);
    await stage.expect("one is hidden");
    batch.setGeometryIdAt(second, plank);
    await stage.expect("one takes the other geometry");
    batch.deleteInstance(second);
    await stage.expect("one is deleted");
  },

  async "SkinnedMesh"(stage) {
    const [one, other] = [stage.add(figure([-2, 0, 1])), stage.add(figure([0, 0, -2]))];
    other.geometry = one.geometry;
    await stage.expect("upright");
    one.waist.rotation.x = 1.2;
    await stage.expect("one bends");
    other.waist.rotation.z = 1;
    other.rotation.y = 0.5;
    other.scale.setScalar(1.2);
    await stage.expect("the other bends, turns and grows");
  },

  async "morph targets"(stage) {
    for (const [i, relative] of [true, false].entries()) {
      const mesh = stage.add(solid(morphing(relative), [-1, 1, 3 * i - 2], white({ flatShading: true })));
      await stage.expect("at rest");
      mesh.morphTargetInfluences[0] = 0.7;
      await stage.expect(relative ? "relative" : "absolute");
    }
  },

  async "morph targets of each instance"(stage) {
    const copies = stage.add(new THREE.InstancedMesh(morphing(true), white(), 2));
    Object.assign(copies, { castShadow: true, receiveShadow: true });
    // The Raycaster knows nothing of them, so the truth is of two plain meshes.
    const plain = [0, 0.9].map((weight, i) => {
      const mesh = solid(copies.geometry, [-1, 1, 3 * i - 2]);
      mesh.morphTargetInfluences[0] = weight;
      mesh.updateMatrixWorld();
      copies.setMatrixAt(i, mesh.matrix);
      copies.setMorphAt(i, mesh);
      return mesh;
    });
    copies.morphTexture.needsUpdate = true;
    await stage.expect("two weights", { scene: new THREE.Group().add(...plain, stage.ground.clone()) });
  },

  async "LOD"(stage) {
    const lod = stage.add(new THREE.LOD());
    lod.addLevel(box([0, 1, 0]), 0).addLevel(box([0, 1, 0], [3, 0.2, 3]), 12);
    await stage.expect("near");
    stage.camera.position.multiplyScalar(1.5);
    await stage.expect("far");
  },

  async "intensity, receivedShadowNode and autoUpdate"(stage) {
    const { shadow } = stage.sun;
    const one = stage.add(box([-1, 1, 0]));
    shadow.intensity = 0.6;
    await stage.expect("a lighter shadow", { dark: 0.4 });
    shadow.intensity = 1;
    shadow.autoUpdate = false;
    const before = one.clone();
    Object.assign(before, { receiveShadow: false });
    one.position.set(1, 1, 2);
    stage.camera.position.x += 1;
    stage.add(new THREE.Group());
    const frozen = () => {
      stage.add(before).updateMatrixWorld();
      one.castShadow = false;
      const truth = stage.truth({ sees: (mesh) => mesh !== before });
      one.castShadow = true;
      before.removeFromParent();
      return truth;
    };
    await stage.expect("the shadow stays where it was, seen from elsewhere", { truth: frozen });
    shadow.needsUpdate = true;
    await stage.expect("until it is told to update");
    check(!shadow.needsUpdate, "needsUpdate was not cleared");
    stage.ground.material = new THREE.MeshLambertNodeMaterial({ receivedShadowNode: (light) => light.max(0.3) });
    await stage.expect("a material lightens it", { dark: 0.3, same: true });
  },

  "a SunLight": Object.assign(async (stage) => {
    SunLight.registerNode(SunLightNode);
    stage.add(box([-1, 1, 0]));
    await stage.expect("a box");
    stage.sun.position.set(3, 5, -2);
    await stage.expect("the sun moves");
  }, { stage: { Sun: SunLight } }),

  async "settings change while it runs"(stage) {
    stage.add(box([-1, 2, 0], [2, 0.1, 2]));
    const partial = async () => (await stage.visibility()).filter((light) => light > 0.1 && light < 0.9).length;
    check(await partial() === 0, "a hard sun has a penumbra");
    stage.node.configure({ sunAngle: 0.53, antialias: "on" });
    const smooth = await partial();
    await stage.expect("anti-aliased", { reach: 1 });
    stage.node.configure({ sunAngle: 10 });
    const soft = await partial();
    check(smooth > 30 && soft > 2 * smooth, `${smooth} and then ${soft} pixels are partly lit`);
    stage.node.configure({ preset: "balanced" });
    await stage.expect("plain maps", { reach: 2, same: true });
    let message;
    try {
      stage.node.configure({ sunRays: 0 });
    } catch (error) {
      message = error.message;
    }
    check(/^sunRays 0 is out of range/.test(message) && stage.node.settings.sunRays === 64, message);
  },
};
