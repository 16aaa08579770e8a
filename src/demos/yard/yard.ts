// A fenced yard where the casters and the sun both move, so that no shadow lasts from one frame to the next.
import type { Vec3 } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { gridFloor } from "../../scene/ground.ts";
import { Random } from "../../scene/random.ts";
import type { Scene } from "../../scene/scene.ts";
import { overviewCamera, pathCamera } from "../kit/cameras.ts";
import { rgb } from "../kit/color.ts";
import { cypress, horizon, meadow, roundTree } from "../kit/countryside.ts";
import { Layout } from "../kit/layout.ts";
import { Model } from "../kit/model.ts";
import { angles, around, box, prism, times } from "../kit/shapes.ts";
import { placeBalls, placeCarousel, placeGyroscope, placeWindmill } from "./rides.ts";

/** The yard reaches `HALF` each way, which is a whole number of fence panels. */
const HALF = 10;
const PANEL = 2.5;

/** Pickets from x = 0 to `PANEL`, with a post at the start. */
function fencePanel(): Mesh {
  const model = new Model("fence");
  const white = rgb(0xf7f3ea);
  const picket = prism([[-0.06, 0.08], [0.06, 0.08], [0.06, 1.05], [0, 1.17], [-0.06, 1.05]], 0.015, 0.045);
  model.add(box([0, 0, 0], [0.15, 1.3, 0.15]), white).add(box([0, 1.29, 0], [0.21, 0.05, 0.21]), white);
  for (const y of [0.3, 0.8]) model.add(box([PANEL / 2, y, 0], [PANEL - 0.1, 0.08, 0.04]), white);
  for (const x of times(9, (i) => PANEL * (i + 1) / 10)) model.add(picket, white, { at: [x, 0, 0] });
  return model.flat();
}

function placeSurroundings(layout: Layout): void {
  const random = new Random(31);
  const panel = fencePanel();
  const trees = [roundTree(32, rgb(0x8fba55)), roundTree(33, rgb(0xc9c556)), cypress()];
  angles(4).forEach((yaw) => {
    const [x, , z] = around(yaw, 1, 0);
    for (let along = -HALF; along < HALF; along += PANEL) {
      layout.place(panel, { at: [x * along + z * HALF, 0, z * along - x * HALF], yaw });
    }
  });
  for (const [count, nearest, farthest] of [[20, 18, 25], [44, 30, 65]]) {
    for (const angle of angles(count)) {
      const at = around(angle + random.between(-0.08, 0.08), random.between(nearest, farthest), 0);
      layout.place(random.pick(trees), { at, size: random.between(0.75, 1.15), yaw: random.angle() });
    }
  }
  // These stand behind the camera, and throw their shadows across the foreground.
  layout.place(trees[0], { at: [-8.4, 0, 8.4], size: 0.8 });
  layout.place(trees[2], { at: [-12, 0, 6.5] });
  layout.place(gridFloor(HALF + 1, 1, { color: [...rgb(0xe4d8c2), 1], roughness: 1, grid: true }));
  layout.place(meadow(200, [HALF + 1, HALF + 1]));
  layout.place(horizon(34, 120));
}

/** The sun swings to and fro over a few minutes, and stays about 30° up. */
function sunAt(time: number): Vec3 {
  const swing = Math.sin(time / 40);
  const elevation = 0.52 + 0.08 * swing;
  return around(0.45 + 0.6 * swing, Math.cos(elevation), -Math.sin(elevation));
}

export function yard(): Scene {
  const layout = new Layout();
  placeWindmill(layout, [-5.4, 0, -5.4], 0.2);
  placeCarousel(layout, [4.4, 0, -2.6]);
  placeGyroscope(layout, [-0.8, 0, 0.4]);
  placeBalls(layout, [[1.2, 3.2, 0.4], [2.1, 3.8, 0.25], [-5.4, 0.2, 0.6], [-3, 3, 0.35], [-0.4, -6.5, 0.5]]);
  placeSurroundings(layout);
  const path = pathCamera(24, (t) => {
    const eye = around(-Math.PI / 2 - 0.35 + 0.8 * t, 9.8, 3.2 + 0.6 * Math.sin(Math.PI * t));
    return { eye, target: [-0.4, 2.3, -2], fov: 58, near: 0.1, far: 250 };
  });
  const overview = overviewCamera({ eye: [9, 17, 17], target: [0, 1.5, -0.5], fov: 45, near: 0.1, far: 250 });
  return { name: "yard", ...layout.finish(), cameras: [path, overview], sunAt };
}
