// What `doctor` checks: the truth, every filter, and the clock.
import { CapacityError, GpuError } from "../../errors.ts";
import { placeMeshes } from "../../geometry/place.ts";
import type { Gpu } from "../../gpu/device.ts";
import { traceTruth } from "../../render/reference.ts";
import { Renderer } from "../../render/renderer.ts";
import { Stage } from "../../render/stage.ts";
import { resolveSettings } from "../../settings/resolve.ts";
import type { Settings } from "../../settings/settings.ts";
import { FILTERS } from "../../shadows/lookup/filters.ts";
import type { Size } from "../../views/views.ts";
import { MOST_LAYERS, paceOf, timeLayers } from "../timing/ballast.ts";
import { Clock } from "../timing/clock.ts";
import { BLOCKS_VIEW, blocksScene, blocksTruth, wrongAgainst } from "./blocks.ts";
import { EDGE_MARGIN, MOST_WRONG, referenceError } from "./truth_check.ts";

export interface Outcome {
  status: "ok" | "failed" | "skipped";
  detail: string;
}

export interface Check {
  name: string;
  run(): Promise<Outcome>;
}

const SIZE: Size = [320, 180];
/** A filter blurs an edge over a pixel or two here. Away from edges, a sound one has under a tenth of this, in percent. */
const FILTER_MARGIN = 1.5;
const MOST_FILTER_WRONG = 1;
/** Mesa ends a shader's loops after 65,535 turns, and a ray takes three or more for each of these that it passes. */
const SLIVERS = 30_000;
/** The clock and the timestamps may differ by this factor in the best of a few tries: the clock also holds the wait. */
const CLOCK_SLACK = 1.2;
const CLOCK_TRIES = 5;
/** Not the length that the tick was measured at, so that a fixed delay in either would show. */
const CLOCK_MS = 100;

function judged(wrong: number, most: number): Outcome {
  return {
    status: wrong <= most ? "ok" : "failed",
    detail: `${wrong.toFixed(3)}% of pixels wrong, of ${most}% allowed`,
  };
}

/** A floor under a heap of slivers that its rays must pass, and over those a roof that shades all of it. */
async function checkLongRays(gpu: Gpu): Promise<Outcome> {
  const sheet = (y: number) => ({
    positions: Float32Array.of(-20, y, -20, 0, y, 20, 20, y, -20),
    indices: Uint32Array.of(0, 1, 2),
  });
  // Each runs from corner to corner of a square, so its box holds every ray and its own area next to none.
  const corners = Array.from({ length: SLIVERS }, (_, i) => 2 + i / SLIVERS)
    .flatMap((y) => [-5, y, -5, 5, y, 5, 5, y, 4.999]);
  const slivers = { positions: Float32Array.from(corners), indices: Uint32Array.from(Array(3 * SLIVERS).keys()) };
  const scene = { name: "slivers", ...placeMeshes([sheet(0), slivers, sheet(9)].map((mesh) => ({ mesh }))) };
  using stage = await gpu.checked(() => new Stage(gpu, scene, [4, 4]));
  const camera = { eye: [2, 1, -2], target: [2, 0, -2], fov: 50, near: 0.1, far: 10 } as const;
  const { mask: { visibility } } = await traceTruth(stage, { camera, sun: [0, -1, 0], time: 0 });
  return judged(wrongAgainst(new Int16Array(visibility.length), visibility), 0);
}

async function checkFilter(gpu: Gpu, filter: Settings["filter"], truth: (margin: number) => Int16Array) {
  using stage = await gpu.checked(() => new Stage(gpu, blocksScene(), SIZE));
  using renderer = await Renderer.create(stage, resolveSettings({ filter, sunAngle: filter === "pcss" ? 0.53 : 0 }));
  const { visibility } = await renderer.mask(BLOCKS_VIEW);
  const [margin, most] = filter === "exact" ? [EDGE_MARGIN, MOST_WRONG] : [FILTER_MARGIN, MOST_FILTER_WRONG];
  return judged(wrongAgainst(truth(margin), visibility), most);
}

async function checkClock(gpu: Gpu): Promise<Outcome> {
  const clock = await Clock.start(gpu);
  const { tickMs } = await paceOf(clock);
  if (tickMs === null) {
    const cause = gpu.adapter.timestamps
      ? "its timestamps are zero or do not advance"
      : "there are no timestamp queries";
    return { status: "skipped", detail: `${cause}, so passes are not timed, and the GPU is timed by the clock` };
  }
  let layers = 1;
  while ((await timeLayers(clock, layers)).ms < CLOCK_MS / 2 && layers < MOST_LAYERS) layers *= 2;
  for (let tries = 1;; tries++) {
    const { ms, ticks } = await timeLayers(clock, layers);
    const agree = Math.abs(Math.log(ms / (ticks * tickMs))) <= Math.log(CLOCK_SLACK);
    if (!agree && tries < CLOCK_TRIES) continue;
    const tick = Number((tickMs * 1e6).toPrecision(3));
    const detail = `${ms.toFixed(1)} ms by the clock, ${(ticks * tickMs).toFixed(1)} ms by timestamps of ${tick} ns`;
    return { status: agree ? "ok" : "failed", detail };
  }
}

/** An error from the GPU fails its check, and the others still run. */
function guarded(name: string, run: Check["run"]): Check {
  return {
    name,
    run: () =>
      run().catch((error): Outcome => {
        if (error instanceof GpuError || error instanceof CapacityError) {
          return { status: "failed", detail: error.message };
        }
        throw error;
      }),
  };
}

/** Run them one at a time. */
export function checksFor(gpu: Gpu): Check[] {
  const truths = new Map<number, Int16Array>();
  const truth = (margin: number) => truths.getOrInsertComputed(margin, () => blocksTruth(SIZE, margin));
  const filters = Object.keys(FILTERS) as Settings["filter"][];
  return [
    guarded("truth", async () => judged(await referenceError(gpu, SIZE), MOST_WRONG)),
    guarded("long rays", () => checkLongRays(gpu)),
    ...filters.map((filter) => guarded(`filter ${filter}`, () => checkFilter(gpu, filter, truth))),
    guarded("clock", () => checkClock(gpu)),
  ];
}
