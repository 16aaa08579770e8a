// three.js's entries, and the settings that are searched for them.
// @ts-types="@types/three/webgpu"
import { REVISION } from "three/webgpu";
import { resolveEngine } from "../../../src/engines/config.ts";
import { practicalEnds } from "../../../src/engines/model/slices.ts";
import { distancesOf, type Peer, scaled, type Setup, type Space } from "../peer.ts";
import { csmDepthOf, csmSun, sunLight, sunNearOf, type ThreeChoice } from "./lights.ts";
import { openRig } from "./rig.ts";

export const VERSION = `r${REVISION}`;

function spaceOf(setup: Setup, lambdas?: number[]): Space<ThreeChoice> {
  const distances = distancesOf(setup);
  const { mapSize } = setup;
  const biases = scaled(1 / mapSize, [-0.8, -0.4, -0.2, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.2, 0.4]);
  const offsets = scaled(distances[0] / mapSize, [0, 0.04, 0.08, 0.17, 0.3, 0.5, 1, 1.5, 2.5]);
  const start = (casterFaces: ThreeChoice["casterFaces"], bias: number, normalBias: number): ThreeChoice => ({
    ...lambdas && { lambda: 0.7 },
    shadowDistance: distances[0],
    casterFaces,
    bias,
    normalBias,
    filter: "pcf",
    radius: 1,
    instancing: true,
  });
  return {
    starts: [
      start("back", 0, 0),
      start("back", biases[9], 0),
      ...[3, 5, 7].map((i) => start("front", biases[3], offsets[i])),
      start("both", biases[3], offsets[5]),
    ],
    ladders: {
      lambda: lambdas,
      shadowDistance: distances,
      radius: [0, 0.5, 1, 1.5],
      bias: biases,
      normalBias: offsets,
      casterFaces: ["back", "front", "both"],
      filter: ["pcf", "basic"],
    },
    smooth: [1, 1.25, 1.5, 2, 2.5].map((radius) => ({ filter: "pcf", radius })),
    shortcuts: [{ filter: "basic" }, { instancing: false }],
    fixed: ["filter", "instancing"],
  };
}

const shadowOf = ({ mapSize }: Setup, { bias, normalBias, radius, filter, casterFaces }: ThreeChoice) => (
  {
    mapSize,
    bias,
    normalBias,
    radius,
    type: filter,
    shadowSide: { back: "auto", front: "front", both: "double" }[casterFaces],
  }
);

export const csm: Peer<ThreeChoice> = {
  name: "three.js CSM",
  maps: (budget) => budget,
  space: (setup) => spaceOf(setup, [0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 1]),
  modelOf(setup, choice) {
    const { cascades, extent, cameras: [{ near }] } = setup;
    const { lambda, shadowDistance: maxFar } = choice;
    const breaks = practicalEnds(cascades, lambda!, near, maxFar).slice(0, -1).map((end) => end / maxFar);
    const depths = { lightMargin: extent, near: 0, far: csmDepthOf(setup) };
    return resolveEngine("three-csm", { set: { ...shadowOf(setup, choice), ...depths, cascades, maxFar, breaks } });
  },
  open: (setup, choice, output) => openRig(setup, csmSun(setup), choice, output === "mask"),
};

const sun: Peer<ThreeChoice> = {
  name: "three.js SunLight",
  /** Always two cascades, side by side in one texture. Together they get the budget's texels. */
  maps({ cascades, mapSize }, { maxTextureDimension2D: limit = 8192 }) {
    const side = Math.round(mapSize * Math.sqrt(cascades / 2));
    if (2 * side <= limit) return { cascades: 2, mapSize: side };
    return { skipped: `Its atlas would be ${2 * side} texels wide, over this adapter's limit of ${limit}.` };
  },
  space: (setup) => spaceOf(setup),
  modelOf: (setup, choice) =>
    resolveEngine("three-sun", {
      set: { ...shadowOf(setup, choice), near: sunNearOf(setup), far: choice.shadowDistance },
    }),
  open: (setup, choice, output) => openRig(setup, sunLight(setup), choice, output === "mask"),
};

export const PEERS: readonly Peer[] = [csm, sun];
