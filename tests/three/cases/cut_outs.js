// Holes that textures cut, and casters that only three.js can draw.
import * as THREE from "three/webgpu";
import { positionLocal, uniform, uv, vec3 } from "three/tsl";
import { box, check, sheet, solid, white } from "./stage.js";

/** Which of four by four cells are solid. It is the same in no mirror. */
const CELLS = [1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1];
const cellAt = ({ x, y }) => CELLS[4 * Math.floor(4 * (y - Math.floor(y))) + Math.floor(4 * (x - Math.floor(x)))] === 1;

function textureOf(texel) {
  const texture = new THREE.DataTexture(Uint8Array.from(CELLS.flatMap(texel)), 4, 4);
  return Object.assign(texture, { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping, needsUpdate: true });
}

/** The cells as one block of BC1, in which colour 0 is white and colour 3 is clear. */
function compressed() {
  const rows = [0, 4, 8, 12].map((first) =>
    CELLS.slice(first, first + 4).reduce((bits, on, x) => bits | (on ? 0 : 3) << 2 * x, 0)
  );
  const data = Uint8Array.of(255, 255, 255, 255, ...rows);
  const texture = new THREE.CompressedTexture([{ data, width: 4, height: 4 }], 4, 4, THREE.RGBA_S3TC_DXT1_Format);
  return Object.assign(texture, { magFilter: THREE.NearestFilter, minFilter: THREE.NearestFilter, needsUpdate: true });
}

function leaf(stage, options) {
  const mesh = stage.add(sheet([-0.5, 1.5, 0], 4, white({ side: THREE.DoubleSide, alphaTest: 0.5, ...options })));
  mesh.userData.isSolid = cellAt;
  return mesh;
}

async function expectOnceReady(stage, what) {
  await stage.picture();
  await stage.picture();
  await stage.node.ready;
  await stage.expect(what);
}

export const CUT_OUTS = {
  async "a map cuts holes, from a plain map at first"(stage) {
    const map = textureOf((on) => [255, 255, 255, 255 * on]);
    const mesh = leaf(stage, { map });
    let calls = 0;
    stage.node.onReady = () => calls++;
    await stage.expect("in the first frame", { reach: 1 });
    await stage.node.ready;
    await stage.expect("traced", { same: true });
    check(calls === 1, `onReady was called ${calls} times`);
    map.repeat.set(1, -1);
    map.offset.set(0.25, 0);
    mesh.userData.isSolid = ({ x, y }) => cellAt({ x: x + 0.25, y: -y });
    await stage.expect("the texture is transformed");
    map.image.data.forEach((alpha, i, data) => i % 4 === 3 && (data[i] = 255 - alpha));
    map.needsUpdate = true;
    mesh.userData.isSolid = ({ x, y }) => !cellAt({ x: x + 0.25, y: -y });
    await expectOnceReady(stage, "the texture is edited");
    mesh.material.alphaTest = 0;
    mesh.userData.isSolid = undefined;
    await stage.expect("no alpha test");
  },

  async "an alphaMap cuts holes, alone and with a map"(stage) {
    const mesh = leaf(stage, { alphaMap: textureOf((on) => [255 * on, 255 * on, 255 * on, 255]) });
    await expectOnceReady(stage, "alone");
    mesh.material.map = textureOf((_, i) => [255, 255, 255, i < 8 ? 0 : 255]);
    mesh.material.needsUpdate = true;
    mesh.userData.isSolid = (point) => cellAt(point) && point.y >= 0.5;
    await expectOnceReady(stage, "with a map");
  },

  async "a compressed texture cuts holes"(stage) {
    leaf(stage, { map: compressed() });
    await expectOnceReady(stage, "BC1");
  },

  "a canvas cuts holes, flipped as three.js flips it": Object.assign(async (stage) => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "white" });
    CELLS.forEach((on, i) => on && pen.fillRect(16 * (i % 4), 48 - 16 * (i >> 2), 16, 16));
    const filters = { magFilter: THREE.NearestFilter, minFilter: THREE.NearestFilter, generateMipmaps: false };
    leaf(stage, { map: Object.assign(new THREE.CanvasTexture(canvas), filters) });
    await expectOnceReady(stage, "a canvas");
  }, { needsBrowser: true }),

  async "what a positionNode moves or a maskNode cuts casts from a plain map, and is named once"(stage) {
    stage.add(box([1.5, 1, -2]));
    await stage.expect("a traced box");
    const textures = stage.renderer.info.memory.textures;
    const shift = uniform(0);
    const material = new THREE.MeshLambertNodeMaterial({ positionNode: positionLocal.add(vec3(0, 0, shift)) });
    const flag = Object.assign(stage.add(box([-1.5, 1.5, 0], [2, 0.3, 2], material)), { name: 'Flag "1"' });
    flag.frustumCulled = false;
    const moved = () => {
      flag.translateZ(shift.value).updateMatrixWorld();
      const truth = stage.truth();
      flag.translateZ(-shift.value);
      return truth;
    };
    await stage.expect("and one that is not traced", { reach: 1 });
    shift.value = 1.5;
    await stage.expect("its shader moves it", { reach: 1, truth: moved });
    stage.expectWarnings(/^warn: THREE.Sundial: "Flag \\"1\\"" casts through a plain map, since .* positionNode\.$/);
    flag.removeFromParent();
    await stage.expect("it is gone");
    check(stage.renderer.info.memory.textures === textures, "the plain maps outlast their last caster");
    const masked = new THREE.MeshLambertNodeMaterial({ side: THREE.DoubleSide, maskNode: uv().x.lessThan(0.5) });
    stage.add(sheet([-0.5, 1.5, 1], 3, masked)).userData.isSolid = ({ x }) => x < 0.5;
    await stage.expect("a mask", { reach: 1 });
    stage.expectWarnings(/An unnamed Mesh .* maskNode/);
  },

  async "a broken geometry is named, and the rest keeps its shadows"(stage) {
    stage.add(box([1, 1, 0]));
    const geometry = new THREE.BoxGeometry();
    geometry.computeBoundingSphere();
    geometry.computeBoundingBox();
    geometry.attributes.position.array.fill(NaN);
    const broken = Object.assign(stage.add(solid(geometry, [-2, 1, 0])), { name: "Wreck" });
    const without = () => {
      broken.visible = false;
      const truth = stage.truth();
      broken.visible = true;
      return truth;
    };
    await stage.expect("a box", { truth: without });
    stage.expectWarnings(/"Wreck" .* needs three finite numbers/);
  },

  async "a large mesh that comes later is built between frames"(stage) {
    await stage.picture();
    const dense = new THREE.PlaneGeometry(3, 3, 80, 80).rotateX(-Math.PI / 2);
    const coarse = new THREE.Group().add(sheet([0, 1, 0], 3), stage.ground.clone());
    coarse.updateMatrixWorld();
    stage.add(solid(dense, [0, 1, 0]));
    await stage.expect("at once", { reach: 1, scene: coarse });
    await stage.node.ready;
    await stage.expect("once it is ready", { same: true, scene: coarse });
  },
};
