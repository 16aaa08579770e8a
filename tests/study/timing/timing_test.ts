// The clock is tested against a simulated GPU and simulated time, so that nothing here depends on the machine's speed.
import assert from "node:assert/strict";
import { GpuError } from "../../../src/errors.ts";
import { Gpu } from "../../../src/gpu/device.ts";
import { Renderer } from "../../../src/render/renderer.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { Clock } from "../../../src/study/timing/clock.ts";
import { Study } from "../../../src/study/study.ts";
import { framesOf } from "../../../src/study/timing/frames.ts";
import { tickFrom, tickMsOf } from "../../../src/study/timing/ticks.ts";
import { Sampler, timeFrames } from "../../../src/study/timing/timing.ts";
import { gpu, SIZE } from "../../support/gpu.ts";
import { courtyard, viewFrom } from "../../support/scenes.ts";

/** A GPU that takes 1 ms a frame after 0.1 ms of encoding, under a runtime that sleeps 11 ms in every wait. */
async function simulate(blocks, use) {
  let now = 0, idleAt = 0;
  const onSubmittedWorkDone = async () => {
    if (blocks) now = Math.max(now, idleAt);
    await null;
    now = Math.max(now, idleAt) + 11;
  };
  const submit = () => idleAt = Math.max(idleAt, now += 0.1) + 1;
  performance.now = () => now;
  try {
    await use(await Clock.start({ device: { queue: { onSubmittedWorkDone } }, checked: (work) => work() }), submit);
  } finally {
    delete performance.now;
  }
}

for (const blocks of [true, false]) {
  Deno.test(`a 1 ms frame is measured as 1 ms, when the wait ${blocks ? "blocks and then sleeps" : "only sleeps"}`, () =>
    simulate(blocks, async (clock, submit) => {
      const batch = await clock.batchSize(submit);
      const { frameMs, encodeMs } = await clock.time(submit, batch);
      assert.ok(
        batch >= 25 && Math.abs(frameMs - 1) < 0.01 && Math.abs(encodeMs - 0.1) < 1e-9,
        `${batch} frames of ${frameMs}`,
      );
    }));
}

Deno.test("the stopwatch that Deno's table reads stops before the sleep", () =>
  simulate(true, async (clock, submit) => {
    const batch = await clock.batchSize(submit);
    const marks = [];
    const mark = () => marks.push(performance.now());
    await clock.time(submit, batch, { start: mark, end: mark });
    assert.ok(marks.length === 2 && Math.abs((marks[1] - marks[0]) / batch - 1) < 0.01);
  }));

Deno.test("a tick's length is found on any adapter, though every wait has a delay and some a stall", async () => {
  const adapter = (nanoseconds, layerMs) => {
    let calls = 0;
    return (layers) =>
      Promise.resolve({
        ms: layers * layerMs + 0.2 + (++calls % 3 ? 0 : 40),
        ticks: layers * layerMs * 1e6 / nanoseconds,
      });
  };
  assert.equal(await tickFrom(adapter(1, 2)), 1e-6);
  for (const [nanoseconds, layerMs] of [[83.33, 0.01], [10, 0.002], [41.67, 50]]) {
    const tickMs = await tickFrom(adapter(nanoseconds, layerMs));
    assert.ok(Math.abs(tickMs * 1e6 / nanoseconds - 1) < 0.02, `${tickMs}`);
  }
  assert.equal(await tickFrom(adapter(Infinity, 2)), null);
});

const shot = (frame) => viewFrom({ eye: [0.3 + 0.02 * frame, 4, 11] });

Deno.test("every pass is timed where there are timestamp queries, and none where there are not", async () => {
  using full = await Gpu.open();
  for (const each of [gpu, full]) {
    using study = await Study.open(each, courtyard(), SIZE);
    using renderer = await Renderer.create(study.stage, resolveSettings({ preset: "exact", cascades: 2, mapSize: 64 }));
    const { passMs, samples } = await timeFrames(study.clock, framesOf(renderer, [shot]), 3);
    assert.equal(samples.length, 3);
    const passes = ["geometry", "fit", "cull", "edges", "map 0", "map 1", "lighting", "rays"];
    assert.deepEqual(passMs && Object.keys(passMs), each.adapter.timestamps ? passes : null);
  }
});

Deno.test("an hour on the CPU adds to the frame's time, and not to its passes'", async () => {
  using full = await Gpu.open();
  using study = await Study.open(full, courtyard(), SIZE);
  using renderer = await Renderer.create(study.stage, resolveSettings({ mapSize: 64 }));
  const frames = framesOf(renderer, [shot]);
  const sampler = await Sampler.open(study.clock, true);
  const now = performance.now.bind(performance);
  try {
    await sampler.time((frame, stamp) => {
      frames(frame, stamp);
      performance.now = () => now() + 3_600_000;
    }, 1);
  } finally {
    delete performance.now;
  }
  const { frameMs, passMs } = await sampler.finish();
  const passes = Object.values(passMs ?? {}).reduce((sum, ms) => sum + ms, 0);
  assert.ok(frameMs > 3_599_000 && passes < 60_000 && passes > 0 === (await tickMsOf(study.clock) !== null));
});

Deno.test("timed frames draw every map, though the cache is on and the camera is still", async () => {
  using study = await Study.open(gpu, courtyard(), SIZE);
  using renderer = await Renderer.create(study.stage, resolveSettings({ fit: "stable", cache: "on" }));
  await study.clock.time(framesOf(renderer, [() => shot(0)]), 3);
  assert.ok((await renderer.shadows.readStats()).every(({ redrawn }) => redrawn));
});

Deno.test("a frame that the GPU rejects gives an error, not a time", async () => {
  using study = await Study.open(gpu, courtyard(), SIZE);
  const renderer = await Renderer.create(study.stage, resolveSettings());
  renderer[Symbol.dispose]();
  await assert.rejects(timeFrames(study.clock, framesOf(renderer, [shot]), 3), GpuError);
});
