// Faceted scenery that several scenes share.
import type { Mesh } from "../../geometry/mesh.ts";
import { Random } from "../../scene/random.ts";
import { mix, type Rgb, rgb } from "./color.ts";
import { Model } from "./model.ts";
import { angles, around, lathe, type Shape, sphere, tube } from "./shapes.ts";

const BARK = rgb(0x7d6048);

/** A rough ball with a radius of about 1. */
export function lump(random: Random, sides: number): Shape {
  const { points, indices } = sphere(1, sides);
  return {
    indices,
    points: points.map(([x, y, z]) => {
      const reach = random.between(0.85, 1.12);
      return [x * reach, y * reach, z * reach];
    }),
  };
}

/** A tree about 6 m high with a solid crown. */
export function roundTree(seed: number, leaves: Rgb): Mesh {
  const random = new Random(seed);
  const model = new Model("tree");
  model.add(tube([[0, -0.2, 0], [0.05, 4, 0]], 0.17, 5, 0.09), BARK);
  model.add(lump(random, 7), leaves, { at: [0, 4.7, 0], size: 1.4 });
  for (const angle of angles(3)) {
    const at = around(angle, 0.95, random.between(3.3, 4));
    model.add(lump(random, 6), mix(leaves, rgb(0x5c8f45), random.between(0.1, 0.5)), { at, size: 1.05, yaw: angle });
  }
  return model.flat();
}

/** A slim, dark tree 8 m high. */
export function cypress(): Mesh {
  return new Model("cypress")
    .add(tube([[0, -0.2, 0], [0, 1, 0]], 0.16), BARK)
    .add(lathe([[0.5, 0.7], [1.05, 2.3], [0.75, 5.2], [0, 8]], 6), rgb(0x558452))
    .flat();
}

/** Two rings of hills that hide the edge of the ground. They start beyond 0.7 × `radius`, and end within 1.7 ×. */
export function horizon(seed: number, radius: number): Mesh {
  const random = new Random(seed);
  const model = new Model("hills");
  const hill = lathe([[1, -0.02], [0.62, 0.55], [0.28, 0.9], [0, 1]], 8);
  for (const [distance, height, color] of [[1, 0.06, 0x8fae7c], [1.3, 0.14, 0x94b0b4]]) {
    for (const angle of angles(18)) {
      const width = radius * distance * random.between(0.24, 0.3);
      const size = [width, radius * height * random.between(0.6, 1.2), width] as const;
      model.add(hill, rgb(color), { at: around(angle + distance, radius * distance, 0), size, yaw: random.angle() });
    }
  }
  return model.smooth();
}

/** Grass in the plane y = 0, reaching `half` each way, round a hole that reaches `x` and `z` each way. */
export function meadow(half: number, [x, z]: readonly [number, number]): Mesh {
  const ring = (w: number, d: number) => [[-w, 0, -d], [-w, 0, d], [w, 0, d], [w, 0, -d]] as const;
  const indices = [0, 1, 2, 3].flatMap((i) => [i, (i + 1) % 4, 4 + i, (i + 1) % 4, 4 + (i + 1) % 4, 4 + i]);
  return new Model("meadow").add({ points: [...ring(half, half), ...ring(x, z)], indices }, rgb(0x9db873)).flat();
}
