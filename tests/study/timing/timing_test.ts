// The clock is tested against a simulated GPU and simulated time, so that nothing here depends on the machine's speed.
import assert from "node:assert/strict";
import { GpuError } from "../../../src/errors.ts";
import { Gpu } from "../../../src/gpu/device.ts";
import { PassTimer } from "../../../src/gpu/pass_timer.ts";
import { readTexture } from "../../../src/gpu/readback.ts";
import { loadScene } from "../../../src/load/load.ts";
import { Renderer } from "../../../src/render/renderer.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { Study } from "../../../src/study/study.ts";
import { paceFrom, paceOf } from "../../../src/study/timing/ballast.ts";
import { timeBatch } from "../../../src/study/timing/batch.ts";
import { Clock } from "../../../src/study/timing/clock.ts";
import { framesOf } from "../../../src/study/timing/frames.ts";
import { Recording } from "../../../src/study/timing/recording.ts";
import { timeInterleaved } from "../../../src/study/timing/timing.ts";
import { shotsFor } from "../../../src/views/shots.ts";
import { gpu, rendererOf, SIZE } from "../../support/gpu.ts";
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
  const tickFrom = async (run) => (await paceFrom(run)).tickMs;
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
    const [{ passMs, samples }] = await timeInterleaved(study.clock, [framesOf(renderer, [shot])], 3);
    assert.equal(samples.length, 3);
    const passes = ["geometry", "fit", "cull", "edges", "map 0", "map 1", "classify", "rays", "lighting"];
    assert.deepEqual(passMs && Object.keys(passMs), each.adapter.timestamps ? passes : null);
  }
});

Deno.test("an hour on the CPU adds to the frame's time, and not to the GPU's or its passes'", async () => {
  using full = await Gpu.open();
  using study = await Study.open(full, courtyard(), SIZE);
  using renderer = await Renderer.create(study.stage, resolveSettings({ mapSize: 64 }));
  const frames = framesOf(renderer, [shot]);
  let sample;
  const now = performance.now.bind(performance);
  try {
    sample = await timeBatch(
      study.clock,
      (frame, stamp) => {
        frames(frame, stamp);
        performance.now = () => now() + 3_600_000;
      },
      1,
      true,
    );
  } finally {
    delete performance.now;
  }
  const { frameMs, gpuMs, passMs } = sample;
  const passes = Object.values(passMs ?? {}).reduce((sum, ms) => sum + ms, 0);
  assert.ok(frameMs > 3_599_000 && passes < 60_000 && passes > 0 === ((await paceOf(study.clock)).tickMs !== null));
  assert.ok(gpuMs > 0 && gpuMs < 60_000);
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
  await assert.rejects(timeInterleaved(study.clock, [framesOf(renderer, [shot])], 3), GpuError);
});

Deno.test("a batch with more passes than a query set holds is timed by the frames that fit", async () => {
  using full = await Gpu.open();
  const timer = new PassTimer(full.device);
  const given = Array.from({ length: 64 }, () => {
    const stamp = timer.nextFrame();
    return Array.from({ length: 39 }, () => stamp?.("pass")).filter((writes) => writes);
  }).flat();
  assert.equal(Math.max(...given.map(({ endOfPassWriteIndex }) => endOfPassWriteIndex)), 4095);

  using study = await Study.open(full, courtyard(), [16, 16]);
  using renderer = await Renderer.create(study.stage, resolveSettings({ preset: "exact", cascades: 8, mapSize: 16 }));
  const { gpuMs, passMs } = await timeBatch(study.clock, framesOf(renderer, [shot]), 160, true);
  assert.ok(gpuMs > 0 && passMs["map 7"] > 0);
});

Deno.test("recorded frames each see their own data, though a buffer grows and an instance moves between them", async () => {
  const scene = await loadScene("yard");
  const { main: [first] } = shotsFor(scene, {}, 1);
  // The first view shows only sky, so the lists that it needs are empty.
  const sky = { ...first(0), camera: { ...first(0).camera, eye: [0, 500, 0], target: [0, 600, 1] } };
  const views = [sky, first(0, true), first(90, true)];
  const drawn = async (recorded) => {
    using renderer = await rendererOf(scene, { preset: "exact", mapSize: 128 }, [64, 48]);
    const { image } = renderer.stage.targets;
    const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC;
    const copies = views.map(() => gpu.device.createTexture({ size: [64, 48], format: image.format, usage }));
    await gpu.checked(() => {
      using recording = new Recording(gpu.device);
      views.forEach((view, i) => {
        const draw = () => {
          renderer.draw(view);
          renderer.stage.submit((to) => to.copyTextureToTexture({ texture: image }, { texture: copies[i] }, [64, 48]));
        };
        recorded ? recording.record(draw) : draw();
      });
    });
    return await Promise.all(copies.map((copy) => readTexture(gpu.device, copy)));
  };
  const [plain, recorded] = [await drawn(false), await drawn(true)];
  assert.notDeepEqual(plain[1], plain[2]);
  assert.deepEqual(recorded, plain);
});
