// What a real application does: multisampling, post-processing, other cameras and transparent things.
import * as THREE from "three/webgpu";
import { context, pass, positionWorld, reflector, vec3 } from "three/tsl";
import { box, check, sheet, solid, white } from "./stage.js";
import { UNJUDGED } from "./trace.js";

const withRenderer = (renderer, test) => Object.assign(test, { renderer });

function twoBoxes(stage) {
  stage.add(box([-1, 1, 0])).rotation.y = 0.6;
  stage.add(box([1.5, 0.5, 1]));
}

async function underDepths(stage) {
  twoBoxes(stage);
  await stage.expect("two boxes");
}

export const LOOKS = {
  "multisampling leaves no fringe": withRenderer({ antialias: true }, async (stage) => {
    // A lit box is seen against lit ground, beside faces that are turned away. None may darken another's samples.
    stage.add(box([0, 1.2, 0], [2, 2, 2])).rotation.y = 0.4;
    stage.sun.position.set(0, 6, 0.01);
    stage.ground.position.y = -30;
    stage.ground.scale.setScalar(4);
    const found = await stage.visibility();
    const darkened = found.filter((light) => light < 0.95).length;
    check(darkened === 0, `${darkened} pixels are darkened`);
    // Nor may the light behind a shadowed box show at its edges.
    const roof = stage.add(sheet([0, 20, 0], 4));
    roof.receiveShadow = false;
    stage.ground.material = new THREE.MeshLambertMaterial({ color: 0xff00ff });
    const leaks = (await stage.picture()).filter((green) => green > 0.02).length;
    check(found.filter((light) => light >= 0.95).length > 6000 && leaks === 0, `light leaks into ${leaks} pixels`);
  }),

  async "a smooth surface has no steps at its terminator, and a normal map no hard line"(stage) {
    stage.renderer.setSize(192, 144, false);
    stage.ground.visible = false;
    stage.sun.position.set(-6, 0.5, 1);
    const ball = stage.add(solid(new THREE.SphereGeometry(3, 16, 12), [0.5, 0, 0]));
    const darkened = (await stage.visibility()).filter((light) => light < 0.9).length;
    check(darkened <= 10, `the ball shades ${darkened} of its own lit pixels`);
    // This turns every normal toward the sun.
    const normalMap = Object.assign(new THREE.DataTexture(Uint8Array.of(50, 128, 230, 255)), { needsUpdate: true });
    ball.material = white({ normalMap });
    const row = (await stage.picture()).slice(72 * 192 + 70, 72 * 192 + 130);
    const step = Math.max(...row.map((value, x) => Math.abs(value - (row[x + 1] ?? value))));
    check(row[0] > 0.5 && row.at(-1) === 0 && step < 0.1, `the light falls from ${row[0]}, by up to ${step} a pixel`);
  },

  async "a toon material's light ends in a clean line"(stage) {
    stage.renderer.setSize(192, 144, false);
    stage.ground.visible = false;
    stage.sun.position.set(-6, 0, 0);
    stage.camera.position.set(0, 0, 9);
    stage.camera.lookAt(0, 0, 0);
    stage.add(solid(new THREE.CylinderGeometry(3, 3, 20, 9), [0, 0, 0], new THREE.MeshToonMaterial()));
    const row = (await stage.picture()).slice(72 * 192 + 60, 72 * 192 + 130);
    const partial = row.filter((green) => green > 0.02 && green < 0.68).length;
    check(row[0] > 0.68 && row.at(-1) === 0 && partial === 1, `${partial} pixels are partly lit`);
  },

  async "post-processing"(stage) {
    twoBoxes(stage);
    const pipeline = new THREE.RenderPipeline(stage.renderer, pass(stage.scene, stage.camera).mul(0.8));
    stage.draw = () => pipeline.render();
    await stage.expect("through a pass");
    pipeline.dispose();
  },

  async "the size and the pixel ratio change"(stage) {
    twoBoxes(stage);
    Object.assign(stage.ground, { static: true, renderOrder: -1 });
    await stage.expect("at first");
    for (const [width, height, ratio] of [[120, 90, 1], [60, 45, 1.5], [52, 39, 2], [96, 72, 1]]) {
      // As when a window is dragged, one size lasts for only a frame.
      stage.renderer.setDrawingBufferSize(width + 9, height + 9, ratio);
      await stage.picture();
      stage.renderer.setDrawingBufferSize(width, height, ratio);
      await stage.expect(`${width} by ${height} at ${ratio}`, { same: true });
    }
  },

  async "orthographic, off-centre and jittered cameras"(stage) {
    twoBoxes(stage);
    stage.camera.setViewOffset(96, 72, 20.4, -9.3, 96, 72);
    await stage.expect("off centre by a fraction of a pixel");
    // Its near plane is behind it, and it stands in the middle of the scene.
    stage.camera = new THREE.OrthographicCamera(-4, 4, 3, -3, -50, 50);
    stage.camera.position.set(0.1, 0.4, 0.3);
    stage.camera.lookAt(0, 0, 0);
    await stage.expect("orthographic");
  },

  "reversed depth": withRenderer({ reversedDepthBuffer: true }, (stage) => underDepths(stage)),
  "logarithmic depth": withRenderer({ logarithmicDepthBuffer: true }, (stage) => underDepths(stage)),

  async "a scene far from the origin"(stage) {
    twoBoxes(stage);
    for (const object of [stage.camera, stage.ground, ...stage.scene.children.slice(2)]) object.position.x += 3000;
    await stage.expect("two boxes");
  },

  async "ShadowMaterial"(stage) {
    const caster = stage.add(box([-1, 1, 0]));
    stage.ground.material = new THREE.ShadowMaterial();
    stage.scene.background = new THREE.Color(1, 1, 1);
    await stage.expect("a shadow catcher");
    caster.position.z = 2;
    await stage.expect("its caster moves");
  },

  async "transparent things receive, and so does what lies behind them"(stage) {
    stage.add(box([-2, 3, 1], [2, 0.2, 2])).receiveShadow = false;
    // Only green is read. Each sheet adds to it or not, and hides nothing.
    const glass = (y) => {
      const material = white({ color: 0, transparent: true, blending: THREE.AdditiveBlending, depthWrite: false });
      return Object.assign(stage.add(sheet([0, y, 0], 12, material)), { castShadow: false });
    };
    const upper = glass(1.6);
    const only = (shown, ...others) => {
      for (const mesh of [stage.ground, upper, ...others]) mesh.material.color.setScalar(Number(mesh === shown));
      return { sees: (mesh) => mesh === shown || mesh.castShadow };
    };
    const unhidden = (options) => () => {
      const [truth, hidden] = [stage.truth(options), stage.truth({ sees: (mesh) => mesh.castShadow })];
      return truth.map((value, i) => hidden[i] === UNJUDGED ? value : UNJUDGED);
    };
    await stage.expect("the ground through glass", only(stage.ground));
    await stage.expect("the glass", { truth: unhidden(only(upper)) });
    const lower = glass(0.6);
    await stage.expect("glass behind glass", { reach: 2, truth: unhidden(only(lower, lower)) });
  },

  async "a material that asks for its shadow elsewhere"(stage) {
    stage.add(box([-1, 1.5, 0], [2, 0.2, 2])).material.colorWrite = false;
    stage.scene.children.at(-1).material.depthWrite = false;
    const along = positionWorld.add(vec3(0, 0, 1));
    stage.ground.material = new THREE.MeshLambertNodeMaterial({ receivedShadowPositionNode: along });
    const shifted = () => {
      const caster = stage.scene.children.at(-1);
      caster.translateZ(-1).updateMatrixWorld();
      const truth = stage.truth({ sees: (mesh) => mesh === stage.ground });
      caster.translateZ(1);
      return truth;
    };
    await stage.expect("a metre along", { reach: 2, truth: shifted });
    stage.ground.material = new THREE.MeshLambertNodeMaterial({ contextNode: context({ shadowPositionWorld: along }) });
    await stage.picture();
    stage.sun.position.set(3, 5, 1);
    await stage.expect("by its context", { reach: 2, truth: shifted });
  },

  async "a second camera, in a viewport of its own"(stage) {
    twoBoxes(stage);
    const { renderer, scene, camera } = stage;
    const other = camera.clone();
    other.position.set(-5, 6, -3);
    other.lookAt(0, 0, 0);
    renderer.setSize(192, 72, false);
    stage.draw = () => {
      renderer.setScissorTest(true);
      [camera, other].forEach((each, i) => {
        renderer.setViewport(96 * i, 0, 96, 72);
        renderer.setScissor(96 * i, 0, 96, 72);
        renderer.autoClearColor = i === 0;
        renderer.render(scene, each);
      });
      renderer.setScissorTest(false);
      renderer.autoClearColor = true;
    };
    const both = () => {
      const halves = [camera, other].map((each) => stage.truth({ camera: each, width: 96 }));
      return Array.from(
        { length: 192 * 72 },
        (_, i) => halves[Math.floor(i / 96) % 2][Math.floor(i / 192) * 96 + i % 96],
      );
    };
    await stage.expect("side by side", { truth: both });
  },

  async "a mirror"(stage) {
    twoBoxes(stage);
    const { camera, scene } = stage;
    const reflection = reflector();
    const material = new THREE.MeshBasicNodeMaterial({ colorNode: reflection });
    const mirror = stage.add(new THREE.Mesh(new THREE.PlaneGeometry(30, 20), material));
    mirror.position.set(0, 10, -1.5);
    mirror.add(reflection.target);
    // It is drawn after one receiver and before another.
    stage.ground.renderOrder = -1;
    scene.children[2].renderOrder = 1;
    const image = () => {
      // What the mirror shows is the scene and the sun, reflected in its plane.
      const flipped = new THREE.Group().add(...scene.children.slice(1, 4).map((mesh) => mesh.clone()));
      flipped.position.z = -3;
      flipped.scale.z = -1;
      flipped.updateMatrixWorld();
      const toSun = stage.sun.position.clone().multiply(flipped.scale).normalize();
      const [direct, reflected] = [
        stage.truth({ sees: (mesh) => mesh !== mirror }),
        stage.truth({ scene: flipped, toSun }),
      ];
      const raycaster = new THREE.Raycaster();
      return direct.map((value, i) => {
        raycaster.setFromCamera({ x: (i % 96 + 0.5) / 48 - 1, y: 1 - (Math.floor(i / 96) + 0.5) / 36 }, camera);
        return raycaster.intersectObjects(scene.children)[0]?.object === mirror ? reflected[i] : value;
      });
    };
    await stage.expect("in it and before it", { truth: image });
    stage.sun.position.set(3, 5, 1);
    await stage.expect("the sun moves", { truth: image });
    reflection.dispose();
  },

  async "an ArrayCamera gets plain maps"(stage) {
    twoBoxes(stage);
    const { renderer, scene, camera } = stage;
    camera.coordinateSystem = renderer.coordinateSystem;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    const eyes = new THREE.ArrayCamera([Object.assign(camera, { viewport: new THREE.Vector4(0, 0, 96, 72) })]);
    THREE.PerspectiveCamera.prototype.copy.call(eyes, camera);
    stage.draw = () => renderer.render(scene, eyes);
    await stage.expect("one eye", { reach: 2 });
    stage.expectWarnings(/An ArrayCamera/);
  },

  async "a BundleGroup"(stage) {
    const bundle = stage.add(new THREE.BundleGroup()).add(stage.ground, box([-1, 1, 0]));
    await stage.expect("recorded");
    stage.sun.position.set(3, 5, 1);
    await stage.expect("replayed");
    stage.renderer.setSize(120, 90, false);
    await stage.picture();
    await stage.expect("at another size", { same: true });
    bundle.removeFromParent();
  },
};
