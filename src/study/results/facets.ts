// A configuration as a cell of a bench's grid, whether it is Sundial's own or an engine's.
import { type Config, isEngine, layoutOf, valuesIn } from "../../engines/config.ts";
import { ENGINES } from "../../engines/engines.ts";
import type { RowKey } from "./results.ts";

export interface Facets {
  /** How its splits are placed, in a word or two. */
  split: string;
  cascades: number;
  /** An engine's size parameter, which may be that of an atlas. */
  mapSize: number;
}

export function facetsOf(config: Config): Facets {
  if (!isEngine(config)) return config;
  const { split: { name, label = name }, size } = ENGINES[config.engine].sweep;
  const { set } = config;
  return { split: `${label} ${set[name]}`, cascades: layoutOf(config).cascades, mapSize: Number(set[size.name]) };
}

/** The values that are not facets, which the cells of one grid share. */
export function heldFixedIn(config: Config): [name: string, value: unknown][] {
  const facets = isEngine(config)
    ? Object.values(ENGINES[config.engine].sweep).map(({ name }) => name)
    : ["split", "cascades", "mapSize"];
  return Object.entries(valuesIn(config)).filter(([name]) => !facets.includes(name));
}

/** Whether the maps are fitted to slices of the view, as in most engines, rather than to the visible samples. */
export const isClassic = (config: Config): boolean => isEngine(config) || config.fit !== "samples";

/** Whether a row is a preset, or an engine with nothing varied. It belongs to no grid. */
export const isLandmark = ({ name, settings }: RowKey): boolean =>
  name === (isEngine(settings) ? settings.engine : settings.preset);
