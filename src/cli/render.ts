// `render`: one configuration, as images and figures.
import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { caveatsFor, modelOf } from "../engines/caveats.ts";
import { type Config, isEngine, isSampled, resolveConfig, samplingOf } from "../engines/config.ts";
import { InputError } from "../errors.ts";
import { checkWritable, writeWhole } from "../files.ts";
import { triangleCount } from "../geometry/mesh.ts";
import { DISC_RAYS, traceTruth } from "../render/reference.ts";
import { type DebugView, Renderer } from "../render/renderer.ts";
import type { Picture } from "../render/stage.ts";
import { encodeMaskPng, encodePng } from "../report/draw/png.ts";
import { flipFigure, formatBytes, formatCount, formatPercent, timeFigure } from "../report/figures/format.ts";
import { adapterTitle, timeText } from "../report/figures/wording.ts";
import { plainText } from "../report/text/table.ts";
import { planFrame } from "../shadows/frame.ts";
import { checkTruth } from "../study/doctor/truth_check.ts";
import { timeKeyOf } from "../study/results/costs.ts";
import type { Assessment, ShadowTiming, Timing } from "../study/results/results.ts";
import type { Study } from "../study/study.ts";
import { timingsOf } from "../study/timing/timing.ts";
import { type Shot, shotOf } from "../views/shots.ts";
import { type DrawFlags, overridesFrom, warnOfCappedPenumbrae, warnOfIdleSettings } from "./flags.ts";
import { scoreMask } from "./score_mask.ts";
import { sceneCommand, setUp } from "./set_up.ts";
import { note, print } from "./terminal.ts";
import * as parse from "./values.ts";
import { warnOfBlindView } from "./view_remarks.ts";

interface RenderFlags extends DrawFlags {
  out?: string;
  mask?: string;
  debug?: DebugView;
  reference?: boolean;
  frames?: number;
  score?: boolean;
  scoreMask?: string;
  json?: boolean;
}

interface Drawn {
  picture?: Picture;
  visibility: Uint8Array;
  figures: Partial<Timing & ShadowTiming & Omit<Assessment, "cascades">> & { shadowBytes: number; cascades?: object[] };
}

const DEBUG_VIEWS: DebugView[] = ["cascades", "maps", "texels"];
/** Frames that are timed for `--json` when `--frames` is not given. */
const DEFAULT_FRAMES = 3;

async function drawWithMaps(study: Study, shot: Shot, settings: Config, flags: RenderFlags): Promise<Drawn> {
  using renderer = await Renderer.create(study.stage, settings);
  const frames = flags.frames ?? (flags.json ? DEFAULT_FRAMES : 0);
  // This shows how many rounds the rays need, or what depths an engine sees, before any frame is timed.
  if (frames > 0 && (isEngine(settings) || settings.filter === "exact")) await renderer.mask(shot(0));
  const [timing] = frames > 0 ? await study.time([renderer], [shot], frames, (flags.cache ?? "off") !== "off") : [];
  const { picture: _, ...scores } = flags.score ? await study.assess(renderer, [shot]) : { picture: undefined };
  renderer.shadows.invalidate();
  const { visibility } = await renderer.mask(shot(0));
  const cascades = await renderer.shadows.readStats();
  const traced = await renderer.tracedShare();
  const picture = flags.out === undefined ? undefined : await renderer.relight(flags.debug);
  warnOfCappedPenumbrae(await renderer.cappedShare());
  return {
    picture,
    visibility,
    figures: { ...timing, shadowBytes: renderer.shadowBytes, traced, cascades, ...scores },
  };
}

/** The time of the reference is that of tracing it and reading it back, once the BVH is built. */
async function drawWithRays({ stage }: Study, shot: Shot, settings: Config, flags: RenderFlags): Promise<Drawn> {
  const sampling = samplingOf(settings);
  await checkTruth(stage.gpu);
  const { lit, mask } = await traceTruth(stage, shot(0), sampling);
  const batches = [];
  for (let i = 0; i < (flags.frames ?? Number(!!flags.json)); i++) {
    const start = performance.now();
    await traceTruth(stage, shot(0), sampling);
    batches.push({ rival: "rays", frameMs: performance.now() - start, encodeMs: 0 });
  }
  const { frameMs, intervalMs, spreadMs } = timingsOf(batches).get("rays") ?? {};
  return {
    picture: lit,
    visibility: mask.visibility,
    figures: { frameMs, intervalMs, spreadMs, shadowBytes: stage.casters.traced.rays.table.bytes },
  };
}

function summary({ frameMs, shadowBytes, flip, wrong, traced, ...rest }: Drawn["figures"]): string[] {
  const time = frameMs === undefined ? undefined : { frameMs, ...rest };
  return [
    !!time && `${timeFigure(time)} ms a frame`,
    !!time && timeKeyOf([time]) === "gpuMs" && `held back by the CPU from ${timeText(time, "gpuMs")}`,
    `${formatBytes(shadowBytes)} of shadows`,
    flip !== undefined && `FLIP ${flipFigure(flip)}`,
    wrong !== undefined && `${formatPercent(wrong)} wrong`,
    typeof traced === "number" && `${formatPercent(traced)} of pixels traced`,
  ].filter((part) => part !== false);
}

async function render(name: string | undefined, given: RenderFlags): Promise<void> {
  if (given.scoreMask !== undefined) return await scoreMask(name, { ...given, scoreMask: given.scoreMask });
  const nothingAsked = !given.mask && !given.json && !given.frames && !given.score;
  const flags = { ...given, out: given.out ?? (nothingAsked || given.debug ? "render.png" : undefined) };
  const settings = resolveConfig(...await overridesFrom(flags));
  const paths = [flags.out, flags.mask].filter((path) => path !== undefined);
  if (flags.reference && (flags.debug || flags.score)) {
    throw new InputError(
      `--reference draws no maps for --${flags.debug ? "debug" : "score"} to look at. Leave one of them out.`,
    );
  }
  if (new Set(paths.map((path) => resolve(path))).size < paths.length) {
    throw new InputError(`--out and --mask are both ${flags.mask}. Give each its own file.`);
  }
  for (const path of paths) await checkWritable(path);
  using opened = await setUp(name, flags, shotOf);
  const { scene, views: shot, gpu, study } = opened;
  if (!flags.reference) warnOfIdleSettings([settings]);
  if (isSampled(settings) && (flags.reference || flags.score)) {
    note(`Tracing ${DISC_RAYS} rays a pixel${settings.sunAngle ? " across the sun's disc" : ""}`);
  }
  const { size, casters } = study.stage;
  const draw = flags.reference ? drawWithRays : drawWithMaps;
  const { picture, visibility, figures } = await draw(study, shot, settings, flags);
  if (flags.score) warnOfBlindView(await study.blindViews([shot], samplingOf(settings)), scene, flags);
  if (flags.out) await writeWhole(flags.out, await encodePng(picture!));
  if (flags.mask) await writeWhole(flags.mask, await encodeMaskPng(...size, visibility));
  for (const path of paths) note(`Wrote ${path}`);

  const triangles = triangleCount(scene);
  const { adapter } = gpu;
  if (!flags.json) {
    const parts = [`${formatCount(triangles)} triangles`, ...summary(figures)];
    const line = plainText(`${scene.name}: ${parts.join(", ")}, on ${adapterTitle(adapter)}`);
    return print([line, ...flags.reference ? [] : caveatsFor([settings])].join("\n"));
  }
  print(
    JSON.stringify({
      scene: scene.name,
      size,
      ...figures,
      triangles,
      adapter,
      settings: isEngine(settings)
        ? settings
        : { ...settings, shadowDistance: planFrame({ ...shot(0), size }, settings, casters).range.far },
      ...!flags.reference && modelOf(settings),
    }),
  );
}

export const renderCommand: Command = sceneCommand("render", "Draw one configuration", (own) =>
  own
    .option(
      "--out <file>",
      "Write the lit frame (default: render.png, if nothing else is asked for)",
      parse.path("out", ".png"),
    )
    .option("--mask <file>", "Write sun visibility as a grey image", parse.path("mask", ".png"))
    .option(
      "--debug <view>",
      `Write a view of the workings instead of the lit frame: ${DEBUG_VIEWS.join(", ")}`,
      parse.choice("debug", DEBUG_VIEWS),
    )
    .option("--reference", "Use rays only: the truth")
    .option("--frames <count>", "Time this many frames", parse.count("frames", 100_000))
    .option("--score", "Measure the error against the truth")
    .addOption(
      new Option("--score-mask <file>", "Score a mask that another renderer drew of this view; white is lit")
        .conflicts(["mask", "debug", "reference", "frames", "engine", "set", "settings"]),
    )
    .option("--json", "Print the figures as one line of JSON")).action(render);
