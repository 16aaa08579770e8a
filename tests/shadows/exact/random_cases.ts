// Seeded scenes that are hard for a shadow map: slivers, slits, crossings, contacts, steep faces and cut-outs.
import { CUBE, cutOut, hills, sceneOf, sphere, square } from "../../support/scenes.ts";

const SHEET = square({ color: [1, 1, 1, 1], doubleSided: true });
const LEAF = square(cutOut(8, (x, y) => (3 * x + y * y) % 5 > 1));
const SHAPES = [CUBE, CUBE, CUBE, SHEET, sphere(), sphere(6)];
const HILLS = hills(1);

/** A scene, a view and settings for the exact filter. */
export function randomCase(random) {
  const between = (low, high) => random.between(low, high);
  const spread = (low, high) => low * (high / low) ** between(0, 1);
  const pick = (values) => random.pick(values);
  const unit = spread(1e-3, 1e3);
  const shift = pick([0, 0, 1e4 * unit]);
  const place = (point) => point.map((value) => value * unit + shift);
  const put = (mesh, at, sizes, yaw = 0, pitch = 0) => {
    const [c, s, cp, sp] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
    const turn = [[c, s * sp, s * cp], [0, cp, -sp], [-s, c * sp, c * cp]];
    return [mesh, turn.flatMap((row, i) => [...row.map((part, j) => part * sizes[j] * unit), place(at)[i]])];
  };
  const shapes = random.chance(0.3) ? [...SHAPES, LEAF, LEAF] : SHAPES;
  const items = [random.chance(0.3) ? put(HILLS, [0, -0.5, 0], [0.5, 1, 0.5]) : put(SHEET, [0, 0, 0], [60, 1, 60])];
  for (let i = between(5, 60); i > 0; i--) {
    const at = [between(-7, 7), pick([0, between(-0.3, 5)]), between(-10, 5)];
    const sizes = [pick([1, 1, -1]) * spread(0.01, 4), spread(0.01, 4), spread(0.05, 6)];
    items.push(put(pick(shapes), at, sizes, between(0, 7), pick([0, between(0, 7)])));
  }
  // Slats with slits between them.
  const [gap, yaw, pitch, height] = [spread(0.002, 0.2), between(0, 7), pick([0, between(0, 1.5)]), between(0.02, 4)];
  for (let i = 0; i < 5; i++) {
    const along = (i - 2) * (0.8 + gap);
    items.push(put(CUBE, [along * Math.cos(yaw), height, -along * Math.sin(yaw)], [0.8, 0.05, 3], yaw, pitch));
  }
  const eye = [between(-8, 8), spread(0.7, 12), between(6, 12)];
  // Something at arm's length.
  if (random.chance(0.3)) {
    for (let i = 0; i < 6; i++) {
      const at = eye.map((value, axis) => 0.95 * value + between(-0.2, 0.2) - (axis === 1 ? 0.2 : 0));
      items.push(put(CUBE, at, [spread(0.01, 0.4), spread(0.005, 0.1), spread(0.01, 0.4)], between(0, 7)));
    }
  }
  const lens = random.chance(0.15) ? { ortho: between(6, 20) * unit } : { fov: between(25, 100) };
  const [azimuth, elevation] = [
    pick([0, between(0, 7), between(0, 7)]),
    pick([Math.PI / 2, spread(0.06, 1.5), spread(0.3, 1.5), spread(0.3, 1.5)]),
  ];
  const sun = [Math.cos(azimuth) * Math.cos(elevation), -Math.sin(elevation), Math.sin(azimuth) * Math.cos(elevation)];
  const camera = { eye: place(eye), target: place([0, 0.5, 0]), fov: 60, near: 0.05 * unit, far: 80 * unit, ...lens };
  return {
    scene: sceneOf(items),
    view: { camera, sun, time: 0 },
    settings: {
      filter: "exact",
      fit: pick(["samples", "tight", "stable"]),
      cascades: pick([1, 2, 3, 4]),
      mapSize: Math.round(spread(16, 1024)),
      storage: pick(["depth32", "depth32", "depth16"]),
    },
  };
}
