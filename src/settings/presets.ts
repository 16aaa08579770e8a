import type { PresetName, Settings } from "./settings.ts";

/** What the well-known recipes share: the way most engines draw cascades. */
const RECIPE: Partial<Settings> = { fit: "tight", blend: 0, biasMode: "manual", mapSize: 2048, cache: "off" };

/** How each preset differs from the defaults. */
export const PRESETS: Readonly<Record<PresetName, Partial<Settings>>> = {
  "balanced": {},
  "fast": { thrift: 0.25, filter: "pcf2", casterFaces: "outer" },
  "exact": { thrift: 0.25, filter: "exact" },
  "textbook": {
    ...RECIPE,
    split: "blend",
    lambda: 0.5,
    cascades: 3,
    filter: "pcf3",
    casterFaces: "back",
    depthBias: 0.1,
    slopeBias: 0.1,
    select: "radial",
  },
  "fixed-distances": { ...RECIPE, splits: [25, 90], filter: "hard", slopeBias: 1 },
  "far-fractions": { ...RECIPE, splits: ["5%", "10%"], filter: "pcf3", slopeBias: 2, cache: "on" },
  "few-large": { ...RECIPE, splits: ["2%", "4%", "10%", "50%"], mapSize: 4096, filter: "pcf3", slopeBias: 2 },
  "many-small": {
    ...RECIPE,
    splits: ["1%", "2%", "4%", "10%", "20%", "50%"],
    mapSize: 1024,
    filter: "pcf3",
    slopeBias: 2,
  },
  "packed-channels": {
    ...RECIPE,
    splits: ["20%", "50%"],
    mapSize: 4096,
    storage: "packed-rgba8",
    filter: "hard",
    slopeBias: 1,
  },
};
