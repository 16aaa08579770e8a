// The thin things that stand in the street and hang over it.
import type { Vec3 } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { rgb } from "./color.ts";
import { GLOSSY, Model } from "./model.ts";
import { box, hanging, lathe, prism, times, tube } from "./shapes.ts";
import { GLASS, IRON, TRIM } from "./facade.ts";

export const RAILING_LENGTH = 2.4;
export const POLE_SPACING = 24;
const WOOD = rgb(0x96704e);

const wire = (from: Vec3, to: Vec3, sag: number) => tube(times(9, (i) => hanging(from, to, sag, i / 8)), 0.016, 3);

/** A panel of bars between two posts, centred on the origin and running along Z. */
export function railing(): Mesh {
  const model = new Model("railing");
  const half = RAILING_LENGTH / 2 - 0.06;
  for (const z of [-half, half]) model.add(box([0, 0, z], [0.06, 1.12, 0.06]), IRON);
  for (const y of [0.18, 1]) model.add(tube([[0, y, -half], [0, y, half]], 0.025, 3), IRON);
  for (const z of times(11, (i) => half * (i - 5) / 6)) model.add(tube([[0, 0.18, z], [0, 1, z]], 0.015, 3), IRON);
  return model.flat();
}

/** A lantern on an arm that reaches towards +X. */
export function lampPost(): Mesh {
  const green = rgb(0x35564c);
  const at = [0.95, 0, 0] as const;
  return new Model("lamp post")
    .add(lathe([[0.14, 0], [0.11, 0.8], [0.06, 1], [0.04, 4.9]], 6), green)
    .add(tube([[0, 4.3, 0], [0.25, 4.75, 0], [0.65, 4.9, 0], [1, 4.78, 0]], 0.028, 3), green)
    .add(lathe([[0.3, 4.52], [0, 4.82]], 6), green, { at })
    .add(lathe([[0.11, 4.12], [0.21, 4.53]], 6), rgb(0xfff0c0), { at })
    .flat();
}

/** A pole, with the wires that run from it to the next one towards -Z if it is `strung`. */
export function utilityPole(strung: boolean): Mesh {
  const model = new Model("utility pole").add(lathe([[0.14, 0], [0.09, 8.4]], 6), WOOD);
  for (const [y, reach] of [[7.9, 0.85], [7.1, 0.6]]) {
    model.add(box([0, y - 0.1, 0], [2 * reach + 0.2, 0.1, 0.1]), WOOD);
    for (const x of [-reach, reach]) {
      model.add(tube([[x, y - 0.02, 0], [x, y + 0.16, 0]], 0.045, 3), TRIM);
      if (strung) model.add(wire([x, y + 0.12, 0], [x, y + 0.12, -POLE_SPACING], 0.7), IRON);
    }
  }
  return model.flat();
}

/** A line of pennants that reaches `half` each way along X. */
export function bunting(half: number): Mesh {
  const from: Vec3 = [-half, 6.1, 0];
  const to: Vec3 = [half, 6.1, 0];
  const sag = 0.8;
  const model = new Model("bunting").add(wire(from, to, sag), IRON);
  const colors = [0xe2574c, 0xf6c74a, 0x4fa3c7, 0xfaf3e3, 0x66b07a].map(rgb);
  const pennant = prism([[-0.17, 0.01], [0, -0.45], [0.17, 0.01]], -0.004, 0.004);
  for (let i = 2; i <= 22; i++) {
    const t = i / 24;
    const roll = Math.atan(2 * sag * (2 * t - 1) / half);
    model.add(pennant, colors[i % colors.length], {
      at: hanging(from, to, sag, t),
      roll,
      pitch: 0.3 * Math.sin(2 * i),
    });
  }
  return model.flat();
}

/** A slatted bench that faces +Z. */
export function bench(): Mesh {
  const model = new Model("bench");
  const slats = rgb(0xc08a52);
  for (const z of [-0.14, 0.02, 0.18]) model.add(box([0, 0.43, z], [1.8, 0.04, 0.12]), slats);
  for (const y of [0.6, 0.78]) model.add(box([0, y, -0.22], [1.8, 0.11, 0.04]), slats);
  for (const x of [-0.75, 0.75]) {
    model.add(box([x, 0, -0.26], [0.05, 0.88, 0.05]), IRON).add(box([x, 0, 0.2], [0.05, 0.4, 0.05]), IRON);
    model.add(box([x, 0.39, -0.01], [0.06, 0.05, 0.49]), IRON);
  }
  return model.flat();
}

/** A small car that points along X. */
export function car(paint: number): Mesh {
  const model = new Model("car");
  const color = rgb(paint);
  model.add(prism([[-1.85, 0.25], [1.85, 0.25], [1.85, 0.72], [0.9, 0.9], [-1.8, 0.9]], -0.8, 0.8), color);
  model.add(prism([[-1.6, 0.89], [0.85, 0.89], [0.35, 1.4], [-1.25, 1.4]], -0.7, 0.7), GLASS);
  model.add(box([-0.45, 1.39, 0], [1.7, 0.06, 1.46]), color).add(box([-0.45, 0.85, 0], [0.12, 0.56, 1.44]), color);
  model.add(box([0, 0.28, 0], [3.85, 0.13, 1.5]), rgb(0xc9ccce));
  for (const z of [-0.55, 0.55]) model.add(box([0, 0.55, z], [3.74, 0.13, 0.28]), rgb(0xffe2a8));
  for (const x of [-1.15, 1.15]) {
    model.add(tube([[x, 0.31, -0.84], [x, 0.31, 0.84]], 0.33, 10), rgb(0x2e3033));
    model.add(tube([[x, 0.31, -0.86], [x, 0.31, 0.86]], 0.16, 6), TRIM);
  }
  return model.flat(GLOSSY);
}
