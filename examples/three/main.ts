// A courtyard with people in it, under a moving sun. Left of the line are three.js's cascades, and right of it Sundial.
import * as THREE from "three/webgpu";
import { mix, renderGroup, screenUV, step, uniform } from "three/tsl";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { CSMShadowNode } from "three/addons/csm/CSMShadowNode.js";
import { SundialShadowNode } from "@sundial/sundial/three";
import { courtyard } from "./courtyard.ts";
import { Walker } from "./walker.ts";

const canvas = document.querySelector("canvas")!;
const input = (id: string) => document.getElementById(id) as HTMLInputElement;

const renderer = new THREE.WebGPURenderer({ canvas, antialias: true });
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.NeutralToneMapping;

const camera = new THREE.PerspectiveCamera(45, 1, 0.1, 200);
camera.position.set(-1.2, 3.3, 8);
const controls = new OrbitControls(camera, canvas);
controls.target.set(0, 0.3, 2.2);
controls.update();

const sun = new THREE.DirectionalLight(0xfff1dc, 3);
sun.castShadow = true;
const sundial = new SundialShadowNode(sun);

// In your own scene, `sun.shadow.shadowNode = sundial` is all that is left to do. The rest is for the comparison.
sun.shadow.mapSize.setScalar(2048);
sun.shadow.normalBias = 0.03;
const csm = new CSMShadowNode(sun, { cascades: 4, maxFar: 100, lightMargin: 60 });
const wipe = uniform(0.5).setGroup(renderGroup);
const [left, right] = [csm, sundial] as THREE.Node[] as THREE.Node<"float">[];
sun.shadow.shadowNode = mix(left, right, step(wipe, screenUV.x));

const walkers = Array.from({ length: 14 }, (_, i) => new Walker(i));
const scene = new THREE.Scene();
scene.background = new THREE.Color(0x9cc3ec);
scene.add(sun, new THREE.HemisphereLight(0xb4d0f5, 0xa89880, 1.3), courtyard(), ...walkers);
scene.traverse((object) => {
  if (object instanceof THREE.Mesh) object.castShadow = object.receiveShadow = true;
});

input("wipe").oninput = () => {
  wipe.value = input("wipe").valueAsNumber;
  document.getElementById("line")!.style.left = `${100 * wipe.value}%`;
};
input("angle").onchange = () => sundial.configure({ sunAngle: input("angle").valueAsNumber });

function resize(): void {
  renderer.setDrawingBufferSize(innerWidth, innerHeight, devicePixelRatio);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  if (csm.camera) csm.updateFrustums();
}
addEventListener("resize", resize);
resize();

const timer = new THREE.Timer();
let seconds = 0;
renderer.setAnimationLoop(() => {
  timer.update();
  if (input("moving").checked) seconds += Math.min(timer.getDelta(), 0.1);
  sun.position.setFromSphericalCoords(10, 0.95, -0.7 + 0.03 * seconds);
  for (const walker of walkers) walker.walk(seconds);
  renderer.render(scene, camera);
});
