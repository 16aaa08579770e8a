// Babylon.js's entries, and the settings that are searched for them.
import { AbstractEngine, CascadedShadowGenerator } from "@babylonjs/core";
import { resolveEngine } from "../../../src/engines/config.ts";
import { distancesOf, type Peer, scaled, type Setup, type Space } from "../peer.ts";
import { type BabylonChoice, openRig } from "./rig.ts";

export const VERSION: string = AbstractEngine.Version;

function spaceOf(setup: Setup, autoCalcDepthBounds: boolean): Space<BabylonChoice> {
  const distances = distancesOf(setup);
  const { mapSize } = setup;
  const biases = scaled(1 / mapSize, [-1, -0.3, 0, 0.3, 0.6, 1, 1.4, 2, 3, 4, 6, 9, 14]);
  const start = (
    casterFaces: BabylonChoice["casterFaces"],
    bias: number,
    filter: BabylonChoice["filter"],
  ): BabylonChoice => ({
    autoCalcDepthBounds,
    lambda: 0.8,
    shadowDistance: distances[0],
    casterFaces,
    bias,
    normalBias: 0,
    filter,
    blend: 0.1,
    depthClamp: true,
    instancing: "thin",
  });
  return {
    starts: [
      ...[5, 7, 9].map((i) => start("front", biases[i], "pcf3")),
      start("front", biases[5], "pcf1"),
      start("back", 0, "pcf3"),
    ],
    ladders: {
      lambda: [0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 1],
      shadowDistance: distances,
      bias: biases,
      normalBias: scaled(distances[0] / mapSize, [0, 0.02, 0.04, 0.07, 0.15, 0.3]),
      filter: ["pcf1", "pcf3", "pcf5"],
      blend: [0, 0.1],
    },
    smooth: [{ filter: "pcf3" }, { filter: "pcf5" }],
    shortcuts: [{ filter: "pcf1" }, { blend: 0 }, { depthClamp: false }, { instancing: "culled" }],
    fixed: ["instancing"],
  };
}

const peerOf = (name: string, autoCalcDepthBounds: boolean): Peer<BabylonChoice> => ({
  name,
  maps(budget) {
    const { MIN_CASCADES_COUNT: least, MAX_CASCADES_COUNT: most } = CascadedShadowGenerator;
    if (budget.cascades >= least && budget.cascades <= most) return budget;
    return { skipped: `It draws ${least} to ${most} cascades, not ${budget.cascades}.` };
  },
  space: (setup) => spaceOf(setup, autoCalcDepthBounds),
  modelOf: ({ cascades, mapSize }, { lambda, bias, normalBias, depthClamp, ...choice }) =>
    resolveEngine("babylon", {
      set: {
        ...{ numCascades: cascades, mapSize, autoCalcDepthBounds, lambda, bias, normalBias, depthClamp },
        shadowMaxZ: choice.shadowDistance,
        cascadeBlendPercentage: choice.blend,
        filteringQuality: { pcf1: "low", pcf3: "medium", pcf5: "high" }[choice.filter],
      },
    }),
  open: (setup, choice, output) => openRig(setup, choice, output === "mask"),
});

export const PEERS: readonly Peer[] = [peerOf("Babylon.js CSM", false), peerOf("Babylon.js SDSM", true)];
