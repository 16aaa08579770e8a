// Plants are cut-out cards, and trees have solid wood as well. All stand at the origin.
import { add, addScaled, cross, normalize, scale, type Vec3 } from "../../cascades/vector.ts";
import type { Material, Mesh } from "../../geometry/mesh.ts";
import type { Random } from "../../scene/random.ts";
import { mix, type Rgb, rgb } from "../kit/color.ts";
import { Model } from "../kit/model.ts";
import { around, type Shape, tube } from "../kit/shapes.ts";

/** Meshes that are placed together. */
export type Plant = readonly Mesh[];

/** The darkest and the lightest colour of a plant's leaves. */
export type Tints = readonly [Rgb, Rgb];

/** The turn between leaves that spreads any number of them evenly. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** A rectangle that runs `along` from the middle of one edge, and reaches `aside` each way. */
function card(root: Vec3, along: Vec3, aside: Vec3): Shape {
  const points = [root, add(root, along)].flatMap((end) => [addScaled(end, aside, -1), add(end, aside)]);
  return { points, indices: [0, 1, 2, 1, 3, 2] };
}

/** The mesh of a model that is made of cards alone, each showing the whole texture. */
function foliage(cards: Model, material: Material): Mesh {
  const mesh = cards.flat(material);
  const corners = [0, 0, 1, 0, 0, 1, 1, 1];
  return { ...mesh, uvs: new Float32Array(mesh.positions.length / 3 * 2).map((_, i) => corners[i % 8]) };
}

/** A tree about 10 m high. Its cards lie roughly on the surface of the crown, so that few of them overlap. */
export function broadleaf(random: Random, material: Material, tints: Tints, bark: Rgb): Plant {
  const wood = new Model("trunk");
  const leaves = new Model("leaves");
  const count = 36;
  const fork: Vec3 = [random.between(-0.3, 0.3), 3.6, random.between(-0.3, 0.3)];
  const centre: Vec3 = [0, 6.4, 0];
  wood.add(tube([[0, -0.8, 0], [0, 1.2, 0], fork, [0, 9, 0]], 0.32, 6, 0.04), bark);
  for (let i = 0; i < count; i++) {
    const y = 1 - 1.65 * (i + 0.5) / count;
    const out = around(i * GOLDEN_ANGLE, Math.sqrt(1 - y * y), y);
    const middle = addScaled(centre, out, random.between(1.9, 3.1));
    const half = random.between(1.15, 1.5);
    const facing = normalize(add(out, around(random.angle(), 0.5, 0.45)));
    const aside = scale(normalize(cross(facing, around(random.angle(), 1, 0.1))), half);
    const up = cross(facing, aside);
    leaves.add(card(addScaled(middle, up, -1), scale(up, 2), aside), mix(...tints, random.between(0, 1)));
    if (i >= 12 && i % 5 === 2) wood.add(tube([fork, middle], 0.1, 3, 0.02), bark);
  }
  return [wood.smooth(), foliage(leaves, material)];
}

/** A conifer about 13 m high. */
export function fir(random: Random, material: Material, tints: Tints): Plant {
  const wood = new Model("trunk").add(tube([[0, -0.8, 0], [0, 13, 0]], 0.3, 6, 0.02), rgb(0x94704f));
  const boughs = new Model("boughs");
  const count = 46;
  for (let i = 0; i < count; i++) {
    const t = i / (count - 1);
    const angle = i * GOLDEN_ANGLE;
    const reach = (3.3 - 2.7 * t) * random.between(0.85, 1.1);
    const along = around(angle, reach, -0.5 * reach - 0.6 * t);
    const aside = around(angle + Math.PI / 2, 0.42 * reach + 0.1, random.between(-0.15, 0.15) * reach);
    boughs.add(card([0, 13.2 - 9.2 * (1 - t) ** 1.2, 0], along, aside), mix(...tints, random.between(0, 1)));
  }
  return [wood.smooth(), foliage(boughs, material)];
}

export function fern(random: Random, material: Material, tints: Tints): Plant {
  const model = new Model("fern");
  for (let i = 0; i < 7; i++) {
    const angle = i * GOLDEN_ANGLE;
    const along = around(angle, 0.95 - 0.06 * i, 0.4 + 0.07 * i);
    model.add(card([0, -0.05, 0], along, around(angle + Math.PI / 2, 0.24, 0)), mix(...tints, random.between(0, 1)));
  }
  return [foliage(model, material)];
}
