// A level with what shadow maps find hard: railings, wires, slats and leaves.
import * as THREE from "three/webgpu";

const paint = (color: number, roughness = 0.9) => new THREE.MeshStandardMaterial({ color, roughness });
const range = (count: number, first: number, gap: number) => Array.from({ length: count }, (_, i) => first + i * gap);

/** A copy of `geometry` at each of `places`. */
function copies(geometry: THREE.BufferGeometry, material: THREE.Material, places: number[][]): THREE.InstancedMesh {
  const mesh = new THREE.InstancedMesh(geometry, material, places.length);
  places.forEach(([x, y, z, ...turn], i) => {
    const [pitch = 0, yaw = 0] = turn;
    mesh.setMatrixAt(i, new THREE.Matrix4().makeRotationFromEuler(new THREE.Euler(pitch, yaw, 0)).setPosition(x, y, z));
  });
  return mesh;
}

/** A spray of leaves on a clear ground. */
function leaves(): THREE.Material {
  const canvas = Object.assign(document.createElement("canvas"), { width: 256, height: 256 });
  const pen = canvas.getContext("2d")!;
  for (let i = 0; i < 26; i++) {
    const [angle, radius] = [2.4 * i, 20 * Math.sqrt(i)];
    pen.fillStyle = `hsl(${85 + i % 5 * 7} 45% ${30 + i % 3 * 5}%)`;
    pen.beginPath();
    pen.ellipse(128 + radius * Math.cos(angle), 128 + radius * Math.sin(angle), 22, 9, angle, 0, 2 * Math.PI);
    pen.fill();
  }
  const map = Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace });
  return new THREE.MeshStandardMaterial({ map, alphaTest: 0.5, side: THREE.DoubleSide });
}

export function courtyard(): THREE.Group {
  const [stone, iron, wood] = [paint(0xe4d8c2), paint(0x2c3038, 0.5), paint(0x8a5f3c)];
  const box = (x: number, y: number, z: number) => new THREE.BoxGeometry(x, y, z);
  const pole = (radius: number, height: number) => new THREE.CylinderGeometry(radius, radius, height, 20);
  const trees = [[-7, 7.5], [7.5, -3.5], [-12, -14], [13, -16]];
  const crowns = trees.flatMap(([x, z]) =>
    range(40, 0, 1).map((i) => {
      const { x: dx, y: dy, z: dz } = new THREE.Vector3().setFromSphericalCoords(1.5, Math.acos(1 - i / 20), 2.4 * i);
      return [x + dx, 4.2 + 0.7 * dy, z + dz, 1.3 * i, 0.7 * i];
    })
  );
  return new THREE.Group().add(
    copies(new THREE.PlaneGeometry(160, 160).rotateX(-Math.PI / 2), paint(0xc9bfae), [[0, 0, 0]]),
    // A pergola.
    copies(pole(0.2, 3), stone, range(6, -4.5, 1.8).flatMap((x) => [[x, 1.5, -3], [x, 1.5, -6]])),
    copies(box(10, 0.22, 0.3), wood, [[0, 3.11, -3], [0, 3.11, -6]]),
    copies(box(0.07, 0.1, 4.2), wood, range(33, -4.8, 0.3).map((x) => [x, 3.27, -4.5])),
    // A railing, and lamp posts with wires between them.
    copies(pole(0.012, 1.1), iron, range(81, -6, 0.15).map((x) => [x, 0.55, 5.7])),
    copies(box(12.1, 0.04, 0.04), iron, [[0, 1.1, 5.7], [0, 0.15, 5.7]]),
    copies(pole(0.05, 4.4), iron, [[-6.1, 2.2, 7], [6.1, 2.2, 7]]),
    copies(box(12.2, 0.02, 0.02), iron, [[0, 4.3, 7], [0, 4, 7]]),
    // Trees, and houses behind them.
    copies(pole(0.14, 4), wood, trees.map(([x, z]) => [x, 2, z])),
    copies(new THREE.PlaneGeometry(1.5, 1.5), leaves(), crowns),
    copies(box(6, 8, 8), stone, range(9, -36, 9).map((x, i) => [x, 1 + i * 7 % 4, -30 - i % 2 * 4])),
  );
}
