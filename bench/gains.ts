// `deno task gains`: the time of each pass, the frame without shadows, and what culling, instancing and caching save.
import { type DrawFlags, overridesFrom } from "../src/cli/flags.ts";
import { sceneCommand, setUp } from "../src/cli/set_up.ts";
import { print, runProgram } from "../src/cli/terminal.ts";
import * as parse from "../src/cli/values.ts";
import { Renderer } from "../src/render/renderer.ts";
import { Stage } from "../src/render/stage.ts";
import { msFigure, timeFigure } from "../src/report/figures/format.ts";
import { sumNumbered } from "../src/report/figures/passes.ts";
import { adapterTitle } from "../src/report/figures/wording.ts";
import { figuresTable, plainText, tableText } from "../src/report/text/table.ts";
import { resolveSettings } from "../src/settings/resolve.ts";
import type { Settings } from "../src/settings/settings.ts";
import type { Frames } from "../src/study/timing/batch.ts";
import { bareFramesOf, framesOf } from "../src/study/timing/frames.ts";
import { timeInterleaved } from "../src/study/timing/timing.ts";
import { type Shot, shotOf } from "../src/views/shots.ts";

/** A case: what differs from the user's settings, and how its frames move if it lets the cache work. */
interface Case {
  title: string;
  settings: Partial<Settings>;
  cached?: (shot: Shot) => Shot;
}

const stillCamera = (shot: Shot): Shot => (frame) => ({ ...shot(0), time: shot(frame, true).time });

const CASES: Case[] = [
  { title: "as given", settings: {} },
  { title: "cull off", settings: { cull: "off" } },
  { title: "instancing off", settings: { instancing: "off" } },
  { title: "cache, nothing moves", settings: { cache: "on" }, cached: (shot) => () => shot(0) },
  { title: "cache, still camera, scene runs", settings: { cache: "on" }, cached: stillCamera },
  { title: "stable fit", settings: { fit: "stable" } },
  {
    title: "stable fit, cache, camera moves",
    settings: { fit: "stable", cache: "on" },
    cached: (shot) => (frame) => shot(frame),
  },
  {
    title: "stable fit, cache, still camera, scene runs",
    settings: { fit: "stable", cache: "on" },
    cached: stillCamera,
  },
  { title: "the same, with cache still", settings: { fit: "stable", cache: "still" }, cached: stillCamera },
];

/** The mean number of maps that a frame draws. */
async function mapsDrawn(renderer: Renderer, frames: Frames): Promise<number> {
  const count = 16;
  let drawn = 0;
  for (let frame = 0; frame < count; frame++) {
    frames(frame);
    drawn += (await renderer.shadows.readStats()).filter(({ redrawn }) => redrawn).length;
  }
  return drawn / count;
}

await runProgram(async () => {
  const parsed = sceneCommand(
    "gains",
    "Time a frame by pass, without shadows, and without each optimisation",
    (own) =>
      own
        .option("--samples <count>", "Timed batches for each case", parse.count("samples", 1000), 15),
  ).parse(Deno.args, { from: "user" });
  const flags = parsed.opts<DrawFlags & { samples: number }>();
  const overrides = await overridesFrom(flags);
  using opened = await setUp(parsed.args[0], flags, shotOf);
  const { scene, views: shot, gpu, study } = opened;
  using owner = new DisposableStack();
  // The cases in which the scene stands still have a stage of their own, or the others would spoil their caches.
  const frozen = owner.use(new Stage(gpu, scene, study.stage.size));
  const rivals = [];
  for (const { title, settings, cached } of CASES) {
    const stage = cached && cached !== stillCamera ? frozen : study.stage;
    const renderer = owner.use(await Renderer.create(stage, resolveSettings(...overrides, settings)));
    const frames = framesOf(renderer, [cached?.(shot) ?? shot], !!cached);
    frames(0);
    rivals.push({ title, frames, maps: await gpu.checked(() => mapsDrawn(renderer, frames)) });
  }
  const bare = bareFramesOf(study.stage, resolveSettings(...overrides).instancing, [shot]);
  rivals.push({ title: "no shadows", frames: bare, maps: 0 });
  const timings = await timeInterleaved(study.clock, rivals.map(({ frames }) => frames), flags.samples);
  const cases = rivals.map(({ title, maps }, i) => {
    const { frameMs, encodeMs, passMs } = timings[i];
    const mapsMs = passMs && (sumNumbered(passMs)?.maps ?? 0);
    return [
      title,
      timeFigure(timings[i]),
      (frameMs / timings[0].frameMs).toFixed(2),
      msFigure(encodeMs),
      maps.toFixed(1),
      mapsMs === null ? "" : msFigure(mapsMs),
    ];
  });
  const passes = Object.entries(timings[0].passMs ?? {}).map(([name, ms]) => [name, msFigure(ms)]);
  print(
    [
      tableText(figuresTable(["Case", "Frame ms", "× the first", "CPU ms", "Maps drawn", "Maps ms"], cases)),
      passes.length > 0 ? tableText(figuresTable(["Pass", "GPU ms"], passes)) : "This adapter cannot time passes.",
      plainText(`${scene.name} at ${study.stage.size.join("×")} on ${adapterTitle(gpu.adapter)}`),
    ].map((text) => text.trimEnd()).join("\n\n"),
  );
});
