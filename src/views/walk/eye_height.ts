// How tall a person in a level would be, from its proportions alone.
import { addScaled } from "../../cascades/vector.ts";
import { type Probe, UP } from "../../geometry/rays/probe.ts";
import { median, STEEP } from "../../scene/focus.ts";
import { type Detail, floorBelow, isCutOut, STAND_OFF } from "./details.ts";

/** The middle of a house's wall or of a tree is about twice as high as the eye, and furniture's is lower than it. */
const EYE_PER_MIDDLE = { outdoors: 0.5, indoors: 1.5 };
/** Eyes at 1.65 m, under a ceiling at 3 m. */
const EYE_PER_CEILING = 0.55;
/** However tall its buildings, a town's typical gap between two walls is no narrower than a 5 m lane. */
const EYE_PER_WIDTH = 0.33;
/** A gap that is under this share of the walls' middle height is a crack, and no street. */
const CRACK = 0.25;
/** Slopes are measured too if less than this share of the detail is sheer. */
const FEW = 0.1;

/** The space in front of a detail. */
interface Space {
  /** The heights of the detail and of any ceiling above the floor. */
  rise: number;
  ceiling?: number;
  /** The distance to whatever faces it. */
  width: number;
}

function spacesBefore(probe: Probe, all: readonly Detail[]): Space[] {
  const sheer = all.filter(({ isSheer }) => isSheer);
  const details = sheer.length > FEW * all.length ? sheer : all;
  const typical = median(details.map(({ point, floor }) => point[1] - floor.point[1]));
  return details.map(({ point, outward, floor: own }) => {
    const width = probe.cast(point, outward)?.distance ?? Infinity;
    // Out in the open, clear of sills and eaves.
    const before = addScaled(point, outward, Math.min(width / 2, typical));
    const floor = (floorBelow(probe, before, STAND_OFF * typical) ?? own).point[1];
    const above = probe.cast(before, UP);
    const isCeiling = above && above.normal[1] < -STEEP && !isCutOut(above.mesh);
    return { rise: point[1] - floor, ceiling: isCeiling ? above.point[1] - floor : undefined, width };
  });
}

/** From details picked by their edges, which favours what is small, and others by their area, which favours walls. */
export function eyeHeightOf(probe: Probe, byEdges: readonly Detail[], byArea: readonly Detail[]): number {
  const small = spacesBefore(probe, byEdges);
  const large = byArea.length > 0 ? spacesBefore(probe, byArea) : small;
  const middle = Math.sqrt(median(small.map(({ rise }) => rise)) * median(large.map(({ rise }) => rise)));
  const ceilings = small.flatMap(({ ceiling }) => ceiling ?? []);
  if (ceilings.length >= small.length / 2) {
    return Math.min(EYE_PER_CEILING * median(ceilings), EYE_PER_MIDDLE.indoors * middle);
  }
  const widths = large.map(({ width }) => width).filter((width) => width > CRACK * middle);
  return Math.min(EYE_PER_MIDDLE.outdoors * middle, EYE_PER_WIDTH * (median(widths) ?? Infinity));
}
