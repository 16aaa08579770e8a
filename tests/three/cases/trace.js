// The truth that the shadow node is held to: three.js's own Raycaster, which shares no code with it.
import * as THREE from "three/webgpu";

/** A pixel whose shadow is not judged. */
export const UNJUDGED = -1;
/** Nearer to edge-on than this, a surface is too dim to read a shadow from. */
const LEAST_COSINE = 0.2;

/** The meshes that three.js would draw, and that pass `test`. */
function meshesIn(scene, layers, test) {
  const meshes = [];
  scene.traverseVisible((object) => object.isMesh && object.layers.test(layers) && test(object) && meshes.push(object));
  return meshes;
}

const materialOf = ({ object: { material }, face }) =>
  Array.isArray(material) ? material[face.materialIndex] : material;

/** A test that cuts holes says where with `userData.isSolid`, which takes a point's texture coordinates. */
const isThere = (hit) => materialOf(hit).visible && (hit.object.userData.isSolid?.(hit.uv) ?? true);

/** Runs `work` with every material hit from both sides, as light is blocked from both. */
function fromBothSides(meshes, work) {
  const sides = new Map(meshes.flatMap(({ material }) => material).map((material) => [material, material.side]));
  for (const material of sides.keys()) material.side = THREE.DoubleSide;
  const result = work();
  for (const [material, side] of sides) material.side = side;
  return result;
}

function normalOf({ object, face, instanceId, batchId }) {
  const matrix = new THREE.Matrix4();
  if ((instanceId ?? batchId) !== undefined) object.getMatrixAt(instanceId ?? batchId, matrix);
  return face.normal.clone().applyNormalMatrix(
    new THREE.Matrix3().getNormalMatrix(matrix.premultiply(object.matrixWorld)),
  );
}

/**
 * For each pixel, top row first: 1 in light, 0 in shadow, or UNJUDGED. `sees` picks the meshes that the camera's rays
 * can hit.
 */
export function trace({ scene, camera, toSun, width, height, sees = () => true, layers = camera.layers }) {
  const raycaster = new THREE.Raycaster();
  raycaster.layers.enableAll();
  const [seen, casters] = [meshesIn(scene, camera.layers, sees), meshesIn(scene, layers, (mesh) => mesh.castShadow)];
  for (const mesh of [...seen, ...casters]) {
    mesh.geometry.computeBoundingSphere();
    mesh.geometry.computeBoundingBox();
    mesh.computeBoundingSphere?.();
  }
  const points = Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [2 * (i % width + 0.5) / width - 1, 1 - 2 * (Math.floor(i / width) + 0.5) / height];
    const [start, end] = [0.25, 0.75].map((z) => new THREE.Vector3(x, y, z).unproject(camera));
    const way = end.sub(start).normalize().multiplyScalar(camera.reversedDepth ? -1 : 1);
    raycaster.set(
      camera.isOrthographicCamera ? start.addScaledVector(way, -1000) : camera.getWorldPosition(start),
      way,
    );
    const hit = raycaster.intersectObjects(seen, false).find(isThere);
    if (!hit) return undefined;
    const normal = normalOf(hit);
    if (normal.dot(way) > 0) normal.negate();
    return normal.dot(toSun) < LEAST_COSINE ? undefined : { ...hit, normal };
  });
  return fromBothSides(casters, () =>
    points.map((hit) => {
      if (!hit) return UNJUDGED;
      raycaster.set(hit.point.addScaledVector(hit.normal, 1e-4), toSun);
      return Number(!hit.object.receiveShadow || !raycaster.intersectObjects(casters, false).some(isThere));
    }));
}
