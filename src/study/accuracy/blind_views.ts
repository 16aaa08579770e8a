// Views on which every configuration scores about the same, because there is next to nothing to get wrong.
import type { Mask } from "../../render/outputs.ts";

/** Why a view cannot rank settings: almost no sunlight, or almost no edges of shadows. */
export type Blindness = "dark" | "plain";

/** One of a study's views, counted from 0. */
export interface BlindView {
  view: number;
  reason: Blindness;
}

/** A view is dark if the sun reaches less than this share of the pixels that show a surface. */
const LEAST_LIGHT = 0.01;
/** It is plain if its shadows' edges, end to end, are shorter than this share of its width plus its height. */
const LEAST_EDGES = 0.1;

/** `shown` is above zero where a pixel shows a surface. */
export function blindnessOf({ visibility, scored }: Mask, shown: Uint8Array, width: number): Blindness | undefined {
  const isLit = (i: number) => visibility[i] >= 128;
  const parts = (i: number, j: number) => scored[j] === 1 && isLit(i) !== isLit(j);
  let surfaces = 0;
  let lit = 0;
  let edges = 0;
  for (let i = 0; i < shown.length; i++) {
    if (shown[i]) surfaces++;
    if (!scored[i]) continue;
    if (isLit(i)) lit++;
    if (i % width > 0 && parts(i, i - 1) || i >= width && parts(i, i - width)) edges++;
  }
  if (lit < LEAST_LIGHT * surfaces) return "dark";
  return edges < LEAST_EDGES * (width + shown.length / width) ? "plain" : undefined;
}

const PROBLEMS: Record<Blindness, [shows: string, fix: string]> = {
  dark: ["almost no sunlight", "another --sun, or --skip-caster for whatever covers the scene"],
  plain: ["almost no edges of shadows", "an --eye and --target nearer to some, a lower --sun, or --ground"],
};

/** A sentence for each reason among `blind`, which are some or all of `views` views. */
export function blindnessLines(blind: readonly BlindView[], views: number): string[] {
  return [...Map.groupBy(blind, ({ reason }) => reason)].map(([reason, group]) => {
    const [shows, fix] = PROBLEMS[reason];
    const several = group.length > 1;
    const which = views === 1
      ? "The view"
      : `View${several ? "s" : ""} ${group.map(({ view }) => view + 1).join(", ")} of ${views}`;
    return `${which} show${several ? "" : "s"} ${shows}, so ${several ? "they" : "it"} cannot rank settings. ` +
      `Try ${fix}.`;
  });
}
