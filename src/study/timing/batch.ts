// Times one batch of frames: by the wall clock, as an application would draw them, and on the GPU alone.
//
// A GPU that is faster than the CPU waits between frames, and lowers its clock while it does. So its own time comes
// from a second batch, which is recorded while ballast keeps it busy, and then submitted whole, behind more ballast.
import { passMsOf, PassTimer, type Stamper } from "../../gpu/pass_timer.ts";
import { paceOf, submitBallast } from "./ballast.ts";
import { BATCH_MS, type BatchTime, type Clock, type Stopwatch } from "./clock.ts";
import { Recording } from "./recording.ts";

/** Submits the frame with the given index, with timestamps if given a stamper. */
export type Frames = (frame: number, stamp?: Stamper) => void;

/** A frame's mean times over one or more batches. The GPU's own and the passes' are there if they could be taken. */
export interface Sample extends BatchTime {
  gpuMs?: number;
  passMs?: Record<string, number>;
}

type GpuTimes = Pick<Sample, "gpuMs" | "passMs">;

/** A GPU never waits for a CPU that takes less than this share of a frame's time. */
const FEEDING_SHARE = 0.25;
/** Recording may take this long, so that even the shortest frames add up to some milliseconds. */
const RECORDING_MS = 100;
/** While frames are recorded, ballast is submitted in pieces of at least this length. */
const PIECE_MS = 5;
/** The ballast in front of the frames must outlast their submission. It starts at this, and doubles at each try. */
const LEAD_MS = 20;
const TRIES = 4;
/** A time that is shorter than this many of the clock's grains is not worth having. */
const LEAST_GRAINS = 10;
/** Timestamps that differ from the wall clock by more than this factor are not believed. */
const STAMP_SLACK = 1.5;

async function timerFor(clock: Clock): Promise<PassTimer | undefined> {
  const { adapter, device } = clock.gpu;
  return adapter.timestamps && (await paceOf(clock)).tickMs !== null ? new PassTimer(device) : undefined;
}

/** What the timestamps say of one frame, if they can be used. */
async function readTimer(clock: Clock, timer?: PassTimer): Promise<GpuTimes> {
  const ticks = timer && await clock.gpu.checked(() => timer.read());
  if (!ticks) return {};
  const tickMs = (await paceOf(clock)).tickMs!;
  return { gpuMs: ticks.whole * tickMs, passMs: passMsOf(ticks, tickMs) };
}

/** One try at the GPU's time. A software adapter gets no ballast: it has no clock to keep up, and shares the CPU. */
async function timeRecorded(
  clock: Clock,
  frames: Frames,
  count: number,
  { pieceMs, leadMs }: { pieceMs: number; leadMs: number },
): Promise<GpuTimes> {
  const { device, adapter: { software } } = clock.gpu;
  const { layerMs } = await paceOf(clock);
  const ballast = (ms: number) => software || submitBallast(device, Math.ceil(ms / layerMs));
  const timer = await timerFor(clock);
  using recording = new Recording(device);
  const recordAll = () => {
    for (let frame = 0, busyUntil = 0; frame < count; frame++) {
      const now = performance.now();
      if (busyUntil < now + pieceMs) {
        ballast(pieceMs);
        busyUntil = Math.max(busyUntil, now) + pieceMs;
      }
      recording.record(() => frames(frame, timer?.nextFrame()));
    }
  };
  const [, lead, both] = await clock.timeEach([recordAll, () => ballast(leadMs), () => {
    ballast(leadMs);
    recording.submit();
  }]);
  const wall = both.frameMs - (software ? both.encodeMs : lead.frameMs);
  const isSound = (software || both.encodeMs < lead.frameMs) && wall > LEAST_GRAINS * clock.grainMs;
  const stamped = await readTimer(clock, timer);
  const [least, most] = isSound ? [wall / STAMP_SLACK, wall * STAMP_SLACK] : [0, both.frameMs + clock.grainMs];
  const total = count * (stamped.gpuMs ?? NaN);
  if (total > least && total < most) return stamped;
  return isSound ? { gpuMs: wall / count } : {};
}

/** Times `count` frames. Their passes are timed too if they are `stamped`. `watch` is told of the wall time alone. */
export async function timeBatch(
  clock: Clock,
  frames: Frames,
  count: number,
  stamped: boolean,
  watch?: Stopwatch,
): Promise<Sample> {
  const { software } = clock.gpu.adapter;
  if (!software) await paceOf(clock);
  const timer = stamped ? await timerFor(clock) : undefined;
  const wall = await clock.time((frame) => frames(frame, timer?.nextFrame()), count, watch);
  const { frameMs, encodeMs } = wall;
  const wasFed = encodeMs < FEEDING_SHARE * frameMs;
  // The GPU started when the first frame was submitted, and had no rest after that.
  if (software ? wasFed || count === 1 : wasFed && frameMs > BATCH_MS) {
    const gpuMs = frameMs - encodeMs / count;
    return { ...wall, passMs: (await readTimer(clock, timer)).passMs, ...gpuMs > 0 && { gpuMs } };
  }
  const more = software ? count : count * Math.max(Math.floor(RECORDING_MS / (count * frameMs)), 1);
  let own: GpuTimes = {};
  for (let i = 0; i < TRIES && own.gpuMs === undefined; i++) {
    own = await timeRecorded(clock, frames, more, {
      pieceMs: Math.max(PIECE_MS, 2 * encodeMs),
      leadMs: LEAD_MS * 2 ** i,
    });
  }
  return { ...wall, ...own };
}
