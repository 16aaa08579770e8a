// A trail through mixed woodland, where nearly every shadow comes from an alpha cut-out.
import type { Vec3 } from "../../cascades/vector.ts";
import type { Material } from "../../geometry/mesh.ts";
import { Random } from "../../scene/random.ts";
import type { Scene } from "../../scene/scene.ts";
import { overviewCamera, pathCamera } from "../kit/cameras.ts";
import { rgb } from "../kit/color.ts";
import { lump } from "../kit/countryside.ts";
import { Layout } from "../kit/layout.ts";
import { Model } from "../kit/model.ts";
import { tube } from "../kit/shapes.ts";
import { type Land, noise } from "../kit/terrain.ts";
import { broadLeaves, fronds } from "./leaves.ts";
import { broadleaf, fern, fir, type Plant } from "./plants.ts";
import { trailAt, valley, valleyTiles } from "./valley.ts";

/** Trees stand one to a square of this side, within this reach of the middle, and no nearer to the trail than this. */
const SPACING = 8.5;
const REACH = 108;
const CLEARANCE = 4.6;

function placeTrees(layout: Layout, { heightAt }: Land, random: Random, needles: Material): void {
  const leaves = broadLeaves();
  const stands = noise(24, 38);
  const brown = rgb(0x9a7b5c);
  const silver = rgb(0xe2dccb);
  const broad = [
    broadleaf(random, leaves, [rgb(0x7db04a), rgb(0xbcd862)], brown),
    broadleaf(random, leaves, [rgb(0x93c055), rgb(0xd2e070)], silver),
    broadleaf(random, leaves, [rgb(0xf0b840), rgb(0xfbe070)], silver),
    broadleaf(random, leaves, [rgb(0xe57d3c), rgb(0xf7b552)], brown),
  ];
  const mixture = [broad[0], broad[1], ...broad];
  const conifer = fir(random, needles, [rgb(0x4f8f5c), rgb(0x86b86c)]);
  for (let row = -REACH; row < REACH; row += SPACING) {
    for (let column = -REACH; column < REACH; column += SPACING) {
      const x = column + random.between(-3, 3), z = row + random.between(-3, 3);
      const onTrail = z > -45 && Math.abs(x - trailAt(z)) < CLEARANCE;
      if (onTrail || Math.hypot(x, z + 12) > REACH || random.chance(0.14)) continue;
      const tree = stands(x, z) + random.between(-0.5, 0.5) > 0.2 ? conifer : random.pick(mixture);
      const pose = { at: [x, heightAt(x, z), z], size: random.between(0.75, 1.2), yaw: random.angle() } as const;
      for (const mesh of tree) layout.place(mesh, pose);
    }
  }
}

function placeUndergrowth(layout: Layout, { heightAt }: Land, random: Random, needles: Material): void {
  const scatter = (parts: Plant, count: number, margin: number, smallest: number, largest: number) => {
    for (let i = 0; i < count; i++) {
      const z = random.between(-40, 30);
      const x = trailAt(z) + random.pick([-1, 1]) * (margin + random.between(0, 4.6) ** 2);
      const pose = {
        at: [x, heightAt(x, z), z],
        size: random.between(smallest, largest),
        yaw: random.angle(),
      } as const;
      for (const mesh of parts) layout.place(mesh, pose);
    }
  };
  const rock = new Model("rock").add(lump(random, 7), rgb(0xb3aea4), { size: [1.1, 0.7, 0.8], roll: 0.3 }).flat();
  const log = new Model("log").add(tube([[-1.5, 0.05, 0], [1.5, 0.05, 0]], 0.34, 7, 0.28), rgb(0x8d6a4a)).flat();
  scatter(fern(random, needles, [rgb(0x6aa848), rgb(0xb0d465)]), 260, 2, 0.7, 1.3);
  scatter([rock], 36, 3, 0.5, 1.3);
  scatter([rock], 50, 1.2, 0.12, 0.35);
  scatter([log], 10, 3.2, 0.7, 1.1);
}

export function forest(): Scene {
  const layout = new Layout();
  const land = valley();
  const needles = fronds();
  for (const tile of valleyTiles(land)) layout.place(tile);
  placeTrees(layout, land, new Random(25), needles);
  placeUndergrowth(layout, land, new Random(26), needles);
  const overTrail = (z: number, height: number): Vec3 => [trailAt(z), land.heightAt(trailAt(z), z) + height, z];
  const path = pathCamera(26, (t) => {
    const z = 22 - 30 * t;
    return { eye: overTrail(z, 2), target: overTrail(z - 16, 2.2), fov: 55, near: 0.1, far: 320 };
  });
  const overview = overviewCamera({ eye: [8, 52, 48], target: [0, 0, 2], fov: 42, near: 0.1, far: 320 });
  return { name: "forest", ...layout.finish(), cameras: [path, overview], sunAt: () => [-0.5, -0.6, -0.62] };
}
