// A skinned figure that walks in a circle.
import * as THREE from "three/webgpu";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";

/** Each bone's parent, and where it starts in the figure at rest: the hips, then a thigh, a shin and an arm each side. */
const BONES = [
  { parent: -1, x: 0, y: 0.95 },
  ...[-1, 1].flatMap((side, i) => [
    { parent: 0, x: 0.1 * side, y: 0.92 },
    { parent: 1 + 3 * i, x: 0.1 * side, y: 0.5 },
    { parent: 0, x: 0.26 * side, y: 1.42 },
  ]),
];

/** A capsule that follows `bone`, and below that one's knee follows `lower`. */
function limb(x: number, top: number, bottom: number, radius: number, bone: number, lower = bone) {
  const geometry = new THREE.CapsuleGeometry(radius, top - bottom - 2 * radius, 5, 14, 8);
  const { position } = geometry.translate(x, (top + bottom) / 2, 0).attributes;
  const shares = Array.from(
    { length: position.count },
    (_, i) => THREE.MathUtils.smoothstep(position.getY(i), 0.42, 0.58),
  );
  geometry.setAttribute("skinIndex", new THREE.Uint16BufferAttribute(shares.flatMap(() => [bone, lower, 0, 0]), 4));
  geometry.setAttribute("skinWeight", new THREE.Float32BufferAttribute(shares.flatMap((w) => [w, 1 - w, 0, 0]), 4));
  return geometry;
}

const BODY = mergeGeometries([
  limb(0, 1.52, 0.82, 0.19, 0),
  limb(0, 1.8, 1.53, 0.115, 0),
  ...[1, 4].flatMap((thigh) => [
    limb(BONES[thigh].x, 0.98, 0, 0.08, thigh, thigh + 1),
    limb(BONES[thigh + 2].x, 1.47, 0.8, 0.055, thigh + 2),
  ]),
]);

export class Walker extends THREE.SkinnedMesh {
  constructor(readonly number: number) {
    super(BODY, new THREE.MeshStandardMaterial({ color: new THREE.Color().setHSL(0.38 * number % 1, 0.55, 0.45) }));
    const bones = BONES.map(() => new THREE.Bone());
    BONES.forEach(({ parent, x, y }, i) => {
      bones[i].position.set(x - (BONES[parent]?.x ?? 0), y - (BONES[parent]?.y ?? 0), 0);
      (bones[parent] ?? this).add(bones[i]);
    });
    this.updateMatrixWorld();
    this.bind(new THREE.Skeleton(bones));
  }

  walk(seconds: number): void {
    const radius = 1.2 + this.number % 4 * 0.5;
    const angle = 2.4 * this.number + 1.1 * seconds / radius;
    this.position.set((this.number % 2 ? 3 : -3) + radius * Math.cos(angle), 0, 0.5 + radius * Math.sin(angle));
    this.rotation.y = -angle;
    for (const thigh of [1, 4]) {
      const phase = 5 * seconds + this.number + (thigh === 1 ? 0 : Math.PI);
      const [upper, shin, arm] = this.skeleton.bones.slice(thigh);
      upper.rotation.x = 0.45 * Math.sin(phase);
      shin.rotation.x = 0.8 * Math.max(-Math.cos(phase), 0);
      arm.rotation.x = -0.4 * Math.sin(phase);
    }
  }
}
