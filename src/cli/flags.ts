// The flags that every drawing command takes, and what they come to.
import { Command, Option } from "commander";
import { BUILT_IN_SCENES } from "../demos/mod.ts";
import { type Config, engineNamed, isEngine, type Override } from "../engines/config.ts";
import { ENGINE_NAMES, type EngineName } from "../engines/engines.ts";
import { flagOf } from "../errors.ts";
import { ADAPTER_NAMES, type GpuOptions } from "../gpu/device.ts";
import { DEFAULT_SCENE, type LoadOptions, loadScene } from "../load/load.ts";
import type { Scene } from "../scene/scene.ts";
import { parseSettings } from "../settings/resolve.ts";
import { type Domain, SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "../settings/settings.ts";
import { tracesBeams } from "../shadows/exact/beams.ts";
import { readSettingsFile } from "../study/results/settings_file.ts";
import { parseAxis, type TypedAxis } from "../study/sweep/axes.ts";
import type { ViewOptions } from "../views/views.ts";
import { warn } from "./terminal.ts";
import * as parse from "./values.ts";
import { remarkOnView } from "./view_remarks.ts";

export interface DrawFlags
  extends ViewOptions, Omit<LoadOptions, "warn">, Partial<Record<SettingName, string>>, GpuOptions {
  settings?: string;
  engine?: EngineName;
  set?: [name: string, value: string][];
}

export const SCENE_HELP = `${
  Object.keys(BUILT_IN_SCENES).join(", ")
}, or a .gltf or .glb file (default: ${DEFAULT_SCENE})`;

/** The values that a setting takes, in words. */
export function valuesOf(domain: Domain): string {
  if (domain.type === "choice") return domain.choices.join(", ");
  if (domain.type === "distance") return "a distance, or auto";
  return domain.type === "splits" ? "a rising list" : `${domain.min} to ${domain.max}`;
}

/** A command that throws on bad input rather than exiting. */
export const command = (name: string, about: string): Command =>
  new Command(name).description(about).exitOverride().configureHelp({ helpWidth: 120 });

export const varyOption = (help: string): Option =>
  new Option("--vary <name=a,b,c>", help).argParser(parse.repeated(parseAxis));

export const withGpuFlags = (program: Command): Command =>
  program.optionsGroup("Adapter:")
    .option(
      "--adapter <name>",
      `Which adapter to ask for: ${ADAPTER_NAMES.join(", ")} (default: fast)`,
      parse.choice("adapter", ADAPTER_NAMES),
    )
    .option("--no-optional-features", "Use only what every WebGPU adapter has: no timestamps, default limits");

export function withDrawFlags(program: Command): Command {
  program.optionsGroup("Scene and view:")
    .option("--ground", "Add a floor under the scene")
    .option("--gltf-scene <name>", "Which of a file's scenes to draw, by name or index")
    .option("--up <axis>", "The file's up axis, y or z", (text) => text.toLowerCase())
    .option(
      "--hide <name>",
      "Leave out the nodes, meshes and materials that a glob picks; may be repeated, like the next three",
      parse.repeated(String),
    )
    .option("--skip-caster <name>", "Let what it picks cast no shadow", parse.repeated(String))
    .option("--keep-caster <name>", "Let what it picks cast, even a sky, an outline or glass", parse.repeated(String))
    .option(
      "--skip-receiver <name>",
      "Let no shadow fall on what it picks, and leave that unscored",
      parse.repeated(String),
    )
    .option("--camera <name>", "One of the scene's cameras, by name or index, or the made-up walk or overview")
    .addOption(new Option("--path <file>", "Follow a camera path, in JSON").conflicts(["camera", "eye"]))
    .option(
      "--eye-height <height>",
      "How high a person's eyes are, for the walk and for a figure (default: 1.65 if the level is in metres)",
      parse.number("eye-height", "1.65"),
    )
    .option("--eye <x,y,z>", "Where the camera is", parse.vector("eye", "0,2,10"))
    .option("--target <x,y,z>", "The point that it looks at", parse.vector("target", "0,1,0"))
    .option("--fov <degrees>", "Its vertical field of view", parse.number("fov", "60"))
    .option("--ortho <height>", "Make it orthographic, with a view of this height", parse.number("ortho", "20"))
    .option("--near <distance>", "Its near plane", parse.number("near", "0.1"))
    .option("--far <distance>", "Its far plane, or inf", parse.far)
    .option("--sun <x,y,z>", "The way the light travels", parse.vector("sun", "-1,-2,-1"))
    .option("--size <WxH>", "The image's size in pixels (default: 1280x720)", parse.size)
    .option("--time <seconds>", "The moment of the scene's animation and camera path", parse.number("time", "2.5"));
  withGpuFlags(program).optionsGroup("Shadow settings:")
    .option("--settings <file>", "Start from a settings file, such as `tune` writes")
    .option(
      "--engine <name>",
      `Draw shadows as an engine does, in place of the settings below: ${ENGINE_NAMES.join(", ")}`,
      engineNamed,
    )
    .option("--set <name=value>", "One of that engine's parameters; may be repeated", parse.repeated(parse.assignment));
  for (const name of SETTING_NAMES) {
    const setting = SETTINGS[name];
    const fallback = String(setting.default) && `; default ${setting.default}`;
    program.option(`--${flagOf(name)} <value>`, `${setting.help} (${valuesOf(setting)}${fallback})`);
  }
  return program.optionsGroup("Options:");
}

/** The settings that the user gave: those from a file, then those from flags. */
export async function overridesFrom(flags: DrawFlags & { vary?: readonly TypedAxis[] }): Promise<Override[]> {
  const { engine, set } = flags;
  const given = parseSettings(Object.fromEntries(SETTING_NAMES.map((name) => [name, flags[name]])));
  const hasEngine = !!engine || !!flags.vary?.some(({ key }) => key === "engine");
  return [flags.settings === undefined ? {} : await readSettingsFile(flags.settings, hasEngine), {
    ...given,
    ...engine && { engine },
    ...set && { set: Object.fromEntries(set) },
  }];
}

export function warnOfIdleSettings(all: readonly Config[]): void {
  if (all.some((settings) => !isEngine(settings) && settings.filter === "pcss" && settings.sunAngle === 0)) {
    warn("pcss has nothing to soften while --sun-angle is 0. Try --sun-angle 0.53.");
  }
  const own = all.filter((settings): settings is Settings => !isEngine(settings));
  if (own.some(({ sunRays }) => sunRays !== SETTINGS.sunRays.default) && !own.some(tracesBeams)) {
    warn("--sun-rays changes only the exact filter, and only with --sun-angle or --antialias on.");
  }
}

/** Fewer pixels than this percentage are hard to find in an image. */
const LEAST_CAPPED = 0.1;

/** `share` is a renderer's `cappedShare`. */
export function warnOfCappedPenumbrae(share: number): void {
  if (share < LEAST_CAPPED) return;
  warn(
    `${share.toFixed(1)}% of the image lies in penumbrae wider than pcss has room for, so they are drawn too sharp. ` +
      "Try --filter exact, fewer --cascades or a shorter --shadow-distance.",
  );
}

export async function sceneFrom(name: string | undefined, flags: DrawFlags, quiet = false): Promise<Scene> {
  const scene = await loadScene(name, { ...flags, warn: quiet ? undefined : warn });
  if (!quiet) remarkOnView(scene, flags);
  return scene;
}
